# A field of bits, a wide product that leaves the flags alone, and a division by an odd number.
extension: real_new_scalar
requires: [bmi, bmi2]
instructions:
  - mnemonic: bextrq
    intrinsic: uint64_t __bextr_u64(uint64_t word, uint64_t field)
    lane: |
      const unsigned start = field & 255, bits = field >> 8 & 255;
      result = (start < 64 ? word >> start : 0) & (bits < 64 ? (1ULL << bits) - 1 : ~0ULL);
    fold: word
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return __bextr_u64(word, field);
    real: bextrq $field, $word, $result

  - mnemonic: mulxq
    intrinsic: uint64_t _mulx_u64(uint64_t a, uint64_t b, uint64_t *high)
    registers: {a: rdx}
    lane: |
      result = a * b;
      high = (unsigned __int128)a * b >> 64;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: |
      const unsigned __int128 product = (unsigned __int128)a * b;
      *high = product >> 64;
      return product;
    real: mulxq $b, $result, $high

  - mnemonic: divq
    intrinsic: uint64_t _div_odd_u64(uint64_t a, uint64_t b)
    tied: a
    registers: {a: rax, result: rax}
    temps: {odd: uint64_t}
    lane: result = a / (b | 1);
    hardware: {unit: divide, latency: real, throughput: real, uops: real}
    native: return a / (b | 1);
    real: |
      movq $b, $odd
      orq $1, $odd
      xorl %edx, %edx
      divq $odd
