extension: low
requires: [avx2]
instructions:
  - mnemonic: vlowmul
    intrinsic: __m128i low_product(__m128i a, __m128i b)
    lane_bits: 32
    fold: b
    lane: result = a * b;
    baseline: |
      const __m128i even = _mm_mul_epu32(a, b), odd = _mm_mul_epu32(_mm_srli_epi64(a, 32), _mm_srli_epi64(b, 32));
      return _mm_blend_epi32(even, _mm_slli_epi64(odd, 32), 10);
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    real: vpmulld $b, $a, $result
    native: return _mm_mullo_epi32(a, b);
