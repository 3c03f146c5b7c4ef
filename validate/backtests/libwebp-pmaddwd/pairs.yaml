extension: pairs
requires: [avx2]
instructions:
  - mnemonic: vpairsum
    intrinsic: __m128i sum_of_products(__m128i a, __m128i b)
    lane_bits: 32
    fold: b
    lane: result = (uint32_t)((int16_t)a * (int16_t)b) + (uint32_t)((int16_t)(a >> 16) * (int16_t)(b >> 16));
    baseline: |
      const __m128i low = _mm_mullo_epi16(a, b), high = _mm_mulhi_epi16(a, b);
      return _mm_add_epi32(_mm_blend_epi16(low, _mm_slli_epi32(high, 16), 0xaa),
                           _mm_blend_epi16(_mm_srli_epi32(low, 16), high, 0xaa));
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    real: vpmaddwd $b, $a, $result
    native: return _mm_madd_epi16(a, b);
