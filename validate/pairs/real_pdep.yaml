# Scattering bits under a mask. The proxy is a multiply, which has the same latency.
extension: real_pdep
requires: [bmi2]
instructions:
  - mnemonic: pdepq
    intrinsic: uint64_t _pdep_u64(uint64_t word, uint64_t mask)
    tied: word
    lane: |
      for (uint64_t left = mask, rest = word; left; left &= left - 1, rest >>= 1)
          result |= rest & 1 ? left & -left : 0;
    fold: mask
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _pdep_u64(word, mask);
    real: pdepq $mask, $word, $result
    proxy: imulq $mask, $result
