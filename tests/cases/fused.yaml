# Instructions that take the place of short sequences.
extension: fused
instructions:
  - mnemonic: turnq
    intrinsic: uint64_t turn(uint64_t a, const int bits)
    range: {bits: [1, 63]}
    lane: result = a << bits | a >> (64 - bits);
    temps: {high: uint64_t}
    replaces: |
      movq $a, $high
      shlq $bits, $high
      movq $a, $result
      shrq $(64 - bits), $result
      orq $high, $result
    hardware: {unit: shift, latency: 1}

  - mnemonic: clearq
    intrinsic: uint64_t clear(uint64_t a, uint64_t b)
    replaces: |
      movq $a, $result
      notq $result
      andq $b, $result
    hardware: {unit: add, latency: 1}

  - mnemonic: maddl
    intrinsic: uint32_t madd(uint32_t a, uint32_t b, uint32_t c)
    replaces: |
      movl $a, $result
      imull $b, $result
      addl $c, $result
    hardware: {unit: multiply, latency: 4}

  - mnemonic: pxorshift
    intrinsic: __m128i xorshift(__m128i a, __m128i b, const int bits)
    range: {bits: [1, 31]}
    replaces: |
      movdqa $a, $result
      pxor $b, $result
      pslld $bits, $result
    hardware: {unit: shift}
