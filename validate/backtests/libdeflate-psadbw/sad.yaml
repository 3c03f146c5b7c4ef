extension: sad
requires: [avx2]
instructions:
  - mnemonic: vdistance
    intrinsic: __m256i distance(__m256i a, __m256i b)
    elements: {a: uint8_t, b: uint8_t, result: uint64_t}
    lane: |
      result = 0;
      for (int i = 0; i < 8; i++)
          result += a[i] > b[i] ? a[i] - b[i] : b[i] - a[i];
    baseline: |
      __m256i apart = _mm256_sub_epi8(_mm256_max_epu8(a, b), _mm256_min_epu8(a, b));
      __m256i fours = _mm256_madd_epi16(_mm256_maddubs_epi16(apart, _mm256_set1_epi8(1)), _mm256_set1_epi16(1));
      return _mm256_srli_epi64(_mm256_add_epi32(fours, _mm256_slli_epi64(fours, 32)), 32);
    hardware: {unit: multiply, latency: real, throughput: real}
    real: vpsadbw $b, $a, $result
    native: return _mm256_sad_epu8(a, b);
