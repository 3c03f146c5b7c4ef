# MQX's scalar relatives. The carry flag cannot leave an asm statement for free, so a chain of four words
# is one instruction here.
extension: real_scalar
requires: [sse2]
instructions:
  - mnemonic: mulq
    intrinsic: uint64_t _mul_u64(uint64_t a, uint64_t b, uint64_t *high)
    tied: a
    registers: {a: rax, result: rax, high: rdx}
    lane: |
      result = a * b;
      high = (unsigned __int128)a * b >> 64;
    baseline: |
      uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
      uint64_t first = a1 * b0 + (a0 * b0 >> 32);
      __asm__("" : "+r"(first));
      *high = a1 * b1 + (first >> 32) + ((a0 * b1 + (uint32_t)first) >> 32);
      return a * b;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: |
      const unsigned __int128 product = (unsigned __int128)a * b;
      *high = product >> 64;
      return product;
    real: mulq $b
    proxy: imulq $b, $result
    cautious: |
      imulq $b, $result
      movq $result, $high
      imulq $b, $high

  - mnemonic: adcq4
    intrinsic: >
      void _adc_u256(uint64_t *r0, uint64_t *r1, uint64_t *r2, uint64_t *r3,
      uint64_t a0, uint64_t a1, uint64_t a2, uint64_t a3, uint64_t b0, uint64_t b1, uint64_t b2, uint64_t b3)
    tied: {r0: a0, r1: a1, r2: a2, r3: a3}
    lane: |
      unsigned __int128 t = (unsigned __int128)a0 + b0;
      r0 = t; t = (unsigned __int128)a1 + b1 + (t >> 64 & 1);
      r1 = t; t = (unsigned __int128)a2 + b2 + (t >> 64 & 1);
      r2 = t; r3 = a3 + b3 + (t >> 64 & 1);
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: |
      unsigned long long w0, w1, w2, w3;
      _addcarry_u64(_addcarry_u64(_addcarry_u64(_addcarry_u64(0, a0, b0, &w0), a1, b1, &w1), a2, b2, &w2),
                    a3, b3, &w3);
      *r0 = w0, *r1 = w1, *r2 = w2, *r3 = w3;
    real: |
      addq $b0, $r0
      adcq $b1, $r1
      adcq $b2, $r2
      adcq $b3, $r3
    proxy: |
      xorq $b0, $r0
      xorq $b1, $r1
      xorq $b2, $r2
      xorq $b3, $r3
    cautious: |
      xorq $b0, $r0
      xorq $b1, $r1
      xorq $r0, $r1
      xorq $b2, $r2
      xorq $r1, $r2
      xorq $b3, $r3
      xorq $r2, $r3

  - mnemonic: sbbq4
    intrinsic: >
      void _sbb_u256(uint64_t *r0, uint64_t *r1, uint64_t *r2, uint64_t *r3,
      uint64_t a0, uint64_t a1, uint64_t a2, uint64_t a3, uint64_t b0, uint64_t b1, uint64_t b2, uint64_t b3)
    tied: {r0: a0, r1: a1, r2: a2, r3: a3}
    lane: |
      unsigned __int128 t = (unsigned __int128)a0 - b0;
      r0 = t; t = (unsigned __int128)a1 - b1 - (t >> 64 & 1);
      r1 = t; t = (unsigned __int128)a2 - b2 - (t >> 64 & 1);
      r2 = t; r3 = a3 - b3 - (t >> 64 & 1);
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: |
      unsigned long long w0, w1, w2, w3;
      _subborrow_u64(_subborrow_u64(_subborrow_u64(_subborrow_u64(0, a0, b0, &w0), a1, b1, &w1), a2, b2, &w2),
                     a3, b3, &w3);
      *r0 = w0, *r1 = w1, *r2 = w2, *r3 = w3;
    real: |
      subq $b0, $r0
      sbbq $b1, $r1
      sbbq $b2, $r2
      sbbq $b3, $r3
    proxy: |
      xorq $b0, $r0
      xorq $b1, $r1
      xorq $b2, $r2
      xorq $b3, $r3
    cautious: |
      xorq $b0, $r0
      xorq $b1, $r1
      xorq $r0, $r1
      xorq $b2, $r2
      xorq $r1, $r2
      xorq $b3, $r3
      xorq $r2, $r3
