extension: greater
requires: [avx2]
instructions:
  - mnemonic: vgreater
    intrinsic: __m128i greater_bytes(__m128i a, __m128i b)
    lane_bits: 8
    fold: b
    lane: "result = (int8_t)a > (int8_t)b ? a : b;"
    baseline: |
      __m128i first = _mm_cmpgt_epi8(a, b);
      PISA_OPAQUE(first);
      return _mm_or_si128(_mm_and_si128(first, a), _mm_andnot_si128(first, b));
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    real: vpmaxsb $b, $a, $result
    native: return _mm_max_epi8(a, b);
