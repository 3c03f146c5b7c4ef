# Gathering bits under a mask. The proxy is a multiply, which has the same latency.
extension: real_pext
requires: [bmi2]
instructions:
  - mnemonic: pextq
    intrinsic: uint64_t _pext_u64(uint64_t word, uint64_t mask)
    tied: word
    lane: |
      for (uint64_t left = mask, bit = 1; left; left &= left - 1, bit <<= 1)
          result |= word & left & -left ? bit : 0;
    fold: mask
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _pext_u64(word, mask);
    real: pextq $mask, $word, $result
    proxy: imulq $mask, $result
