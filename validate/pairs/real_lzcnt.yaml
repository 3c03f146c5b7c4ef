# Counting leading zeros. The proxy counts set bits.
extension: real_lzcnt
requires: [lzcnt, popcnt]
instructions:
  - mnemonic: lzcntq
    intrinsic: uint64_t _lzcnt_u64(uint64_t word)
    tied: word
    lane: "result = word ? __builtin_clzll(word) : 64;"
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _lzcnt_u64(word);
    real: lzcntq $word, $result
    proxy: popcntq $word, $result
