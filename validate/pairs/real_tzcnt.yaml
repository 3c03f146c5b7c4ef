# Counting trailing zeros. The proxy counts set bits.
extension: real_tzcnt
requires: [bmi, popcnt]
instructions:
  - mnemonic: tzcntq
    intrinsic: uint64_t _tzcnt_u64(uint64_t word)
    tied: word
    lane: "result = word ? __builtin_ctzll(word) : 64;"
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _tzcnt_u64(word);
    real: tzcntq $word, $result
    proxy: popcntq $word, $result
