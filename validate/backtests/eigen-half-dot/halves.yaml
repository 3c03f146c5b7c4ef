extension: halves
requires: [avx2, f16c]
instructions:
  - mnemonic: vwiden
    intrinsic: __m256 widen_halves(__m128i a)
    fold: a
    elements: {a: half}
    lane: result = a;
    baseline: |
      __m256i wide = _mm256_cvtepi16_epi32(a), step = _mm256_set1_epi32(112 << 23);
      __m256i sign = _mm256_and_si256(wide, _mm256_set1_epi32(1u << 31));
      __m256i size = _mm256_and_si256(wide, _mm256_set1_epi32(0x7fff));
      __m256i normal = _mm256_add_epi32(_mm256_slli_epi32(size, 13), step);
      normal = _mm256_add_epi32(normal, _mm256_and_si256(step, _mm256_cmpgt_epi32(size, _mm256_set1_epi32(0x7bff))));
      __m256 tiny = _mm256_mul_ps(_mm256_cvtepi32_ps(size), _mm256_set1_ps(1.0f / (1 << 24)));
      __m256 is_tiny = _mm256_castsi256_ps(_mm256_cmpgt_epi32(_mm256_set1_epi32(0x400), size));
      return _mm256_or_ps(_mm256_blendv_ps(_mm256_castsi256_ps(normal), tiny, is_tiny), _mm256_castsi256_ps(sign));
    hardware: {unit: float-add, latency: real, throughput: real}
    real: vcvtph2ps $a, $result
    native: return _mm256_cvtph_ps(a);
