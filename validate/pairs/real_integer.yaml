# Two steps in one, on any x86-64: a double shift, a scaled sum, and a comparison that selects.
extension: real_integer
requires: [sse2]
instructions:
  - mnemonic: shldq
    intrinsic: uint64_t _shld_u64(uint64_t high, uint64_t low, const int bits)
    tied: high
    lane: result = high << bits | low >> (64 - bits);
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return ((unsigned __int128)high << 64 | low) >> (64 - bits);
    real: shldq $bits, $low, $result
    proxy: rolq $bits, $result
    cautious: |
      xorq $low, $result
      rolq $bits, $result

  - mnemonic: leaq
    intrinsic: uint64_t _lea4_u64(uint64_t base, uint64_t index)
    tied: base
    temps: {t: uint64_t}
    lane: result = base + 4 * index;
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return base + 4 * index;
    real: leaq ($base,$index,4), $result
    proxy: addq $index, $result
    cautious: |
      movq $index, $t
      shlq $2, $t
      addq $t, $result

  - mnemonic: minuq
    intrinsic: uint64_t _min_u64(uint64_t a, uint64_t b)
    tied: a
    lane: "result = b < a ? b : a;"
    hardware: {unit: compare, latency: real, throughput: real, uops: real}
    native: "return b < a ? b : a;"
    real: |
      cmpq $a, $b
      cmovbq $b, $result
    proxy: andq $b, $result
    cautious: |
      xorq $b, $result
      andq $b, $result
