# Counting set bits. The proxy counts leading zeros.
extension: real_popcnt64
requires: [popcnt, lzcnt]
instructions:
  - mnemonic: popcntq
    intrinsic: uint64_t _mm_popcnt_u64(uint64_t word)
    tied: word
    lane: result = __builtin_popcountll(word);
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm_popcnt_u64(word);
    real: popcntq $word, $result
    proxy: lzcntq $word, $result
