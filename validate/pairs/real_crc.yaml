# CRC-32C as a hash function. The proxy is a multiply, which has the same latency.
extension: real_crc
requires: [sse4.2]
instructions:
  - mnemonic: crc32q
    intrinsic: uint64_t _mm_crc32_u64(uint64_t crc, uint64_t word)
    tied: crc
    lane: |
      uint64_t state = (uint32_t)crc ^ word;
      for (int bit = 0; bit < 64; bit++)
          state = state >> 1 ^ (-(state & 1) & 0x82f63b78);
      result = state;
    fold: word
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm_crc32_u64(crc, word);
    real: crc32q $word, $result
    proxy: imulq $word, $result
