# Reversing the bytes of a word, in a register and as it is loaded. A rotate stands in for the reversal.
extension: real_endian
requires: [movbe]
instructions:
  - mnemonic: bswapq
    intrinsic: uint64_t _bswap64(uint64_t word)
    tied: word
    lane: result = __builtin_bswap64(word);
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return __builtin_bswap64(word);
    real: bswapq $result
    proxy: rolq $8, $result

  - mnemonic: movbeq
    intrinsic: uint64_t _loadbe_i64(const uint64_t *p)
    lane: result = __builtin_bswap64(*p);
    hardware: {unit: load, latency: real, throughput: real, uops: real}
    native: return __builtin_bswap64(*p);
    real: movbeq ($p), $result
    proxy: movq ($p), $result
    cautious: |
      movq ($p), $result
      rolq $8, $result
