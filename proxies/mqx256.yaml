# MQX at 256 bits, for CPUs with AVX2 only. There are no mask registers, so a carry or borrow is a lane of
# all ones or all zeros, as a comparison gives. mqx.yaml has the reasons for the hardware; here an add writes
# two vectors, so it runs on half of four ports.
extension: mqx256
requires: [avx2]
instructions:
  - mnemonic: vpmulq
    feature: mul
    intrinsic: void _mm256_mul_epi64(__m256i *ch, __m256i *cl, __m256i a, __m256i b)
    lane: |
      unsigned __int128 product = (unsigned __int128)a * b;
      ch = (uint64_t)(product >> 64);
      cl = (uint64_t)product;
    baseline: |
      __m256i a1 = _mm256_shuffle_epi32(a, 0xf5), b1 = _mm256_shuffle_epi32(b, 0xf5);
      __m256i low = _mm256_mul_epu32(a, b);
      __m256i first = _mm256_add_epi64(_mm256_mul_epu32(a1, b), _mm256_srli_epi64(low, 32));
      PISA_OPAQUE(first);
      __m256i second = _mm256_add_epi64(_mm256_mul_epu32(a, b1),
                                        _mm256_and_si256(first, _mm256_set1_epi64x(0xffffffff)));
      __m256i high = _mm256_add_epi64(_mm256_mul_epu32(a1, b1), _mm256_srli_epi64(first, 32));
      *ch = _mm256_add_epi64(high, _mm256_srli_epi64(second, 32));
      *cl = _mm256_blend_epi32(low, _mm256_shuffle_epi32(second, 0xa0), 0xaa);
    hardware: {unit: multiply, latency: 5, throughput: 1, uops: 2}
    proxy: vpmuludq $b, $a, $cl
    # A 64-bit product is four 32-bit ones. The low word is known after three of them.
    cautious: |
      vpmuludq $b, $a, $cl
      vpmuludq $b, $cl, $cl
      vpmuludq $b, $cl, $cl
      vpmuludq $b, $cl, $ch

  - mnemonic: vpadcq
    feature: carry
    intrinsic: __m256i _mm256_adc_epi64(__m256i a, __m256i b, __m256i ci, __m256i *co)
    lane: |
      result = a + b - ci;
      co = -(((a & b) | ((a | b) & ~result)) >> 63);
    baseline: |
      __m256i sum = _mm256_sub_epi64(_mm256_add_epi64(a, b), ci);
      if (PISA_KNOWN_ZERO_256(ci)) {
          const __m256i top = _mm256_set1_epi64x(INT64_MIN);
          *co = _mm256_cmpgt_epi64(_mm256_xor_si256(a, top), _mm256_xor_si256(sum, top));
          return sum;
      }
      __m256i majority = _mm256_or_si256(_mm256_and_si256(a, b), _mm256_andnot_si256(sum, _mm256_or_si256(a, b)));
      *co = _mm256_cmpgt_epi64(_mm256_setzero_si256(), majority);
      return sum;
    hardware: {unit: add, throughput: 0.5}
    proxy: vpaddq $b, $a, $result
    cautious: |
      vpaddq $b, $a, $result
      vpcmpgtq $ci, $a, $co
      vpaddq $ci, $result, $result

  - mnemonic: vpsbbq
    feature: carry
    intrinsic: __m256i _mm256_sbb_epi64(__m256i a, __m256i b, __m256i bi, __m256i *bo)
    lane: |
      result = a - b + bi;
      bo = -(((~a & b) | (~(a ^ b) & result)) >> 63);
    baseline: |
      __m256i difference = _mm256_add_epi64(_mm256_sub_epi64(a, b), bi);
      if (PISA_KNOWN_ZERO_256(bi)) {
          const __m256i top = _mm256_set1_epi64x(INT64_MIN);
          *bo = _mm256_cmpgt_epi64(_mm256_xor_si256(b, top), _mm256_xor_si256(a, top));
          return difference;
      }
      __m256i majority = _mm256_or_si256(_mm256_andnot_si256(a, b),
                                         _mm256_andnot_si256(_mm256_xor_si256(a, b), difference));
      *bo = _mm256_cmpgt_epi64(_mm256_setzero_si256(), majority);
      return difference;
    hardware: {unit: add, throughput: 0.5}
    proxy: vpsubq $b, $a, $result
    cautious: |
      vpsubq $b, $a, $result
      vpcmpgtq $bi, $a, $bo
      vpsubq $bi, $result, $result
