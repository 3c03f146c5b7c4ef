# MQX, the multi-word extension to AVX-512 proposed by Zhang, Fu and Franchetti (MICRO 2025).
# The prototypes and the proxies follow the paper. All lanes are unsigned 64-bit words.
#
# The paper gives no hardware. It argues from scalar cores, where a 64-bit multiply takes about as long as a
# 32-bit one, and an add with carry as long as an add. `hardware` carries that over to the vector units:
#
# - The widest vector multiplier of today, IFMA's 52 bits, takes 4 cycles, and the high word of a scalar 64-bit
#   product comes one cycle after the low. So a multiply takes 5.
# - IFMA gives up to two half products a cycle. So does multiply-high. The widening multiply writes both
#   halves, and runs once a cycle.
# - A sum takes as long as the host's vector add, and a carry as long as its comparisons take to reach a mask.
#   They come as often as those comparisons do.
extension: mqx
requires: [avx512f, avx512dq]
instructions:
  - mnemonic: vpmulhuq
    feature: mulhi
    optional: true
    intrinsic: __m512i _mm512_mulhi_epu64(__m512i a, __m512i b)
    lane: result = (uint64_t)((unsigned __int128)a * b >> 64);
    baseline: |
      /* Four 32-bit products. Neither middle sum can overflow: (2^32 - 1)^2 + 2^32 - 1 < 2^64. */
      __m512i a1 = _mm512_shuffle_epi32(a, _MM_PERM_DDBB), b1 = _mm512_shuffle_epi32(b, _MM_PERM_DDBB);
      __m512i low = _mm512_mul_epu32(a, b);
      __m512i first = _mm512_add_epi64(_mm512_mul_epu32(a1, b), _mm512_srli_epi64(low, 32));
      PISA_OPAQUE(first);
      __m512i second = _mm512_add_epi64(_mm512_mul_epu32(a, b1),
                                        _mm512_and_si512(first, _mm512_set1_epi64(0xffffffff)));
      __m512i high = _mm512_add_epi64(_mm512_mul_epu32(a1, b1), _mm512_srli_epi64(first, 32));
      return _mm512_add_epi64(high, _mm512_srli_epi64(second, 32));
    hardware: {unit: multiply, latency: 5, throughput: 0.5}
    proxy: vpmullq $b, $a, $result

  - mnemonic: vpmulq
    feature: mul
    intrinsic: void _mm512_mul_epi64(__m512i *ch, __m512i *cl, __m512i a, __m512i b)
    lane: |
      unsigned __int128 product = (unsigned __int128)a * b;
      ch = (uint64_t)(product >> 64);
      cl = (uint64_t)product;
    baseline: |
      #if PISA_HAS_MQX_MULHI
      *ch = _mm512_mulhi_epu64(a, b);
      *cl = _mm512_mullo_epi64(a, b);
      #else
      /* As multiply-high; the low word is one shuffle of sums that it has already. */
      __m512i a1 = _mm512_shuffle_epi32(a, _MM_PERM_DDBB), b1 = _mm512_shuffle_epi32(b, _MM_PERM_DDBB);
      __m512i low = _mm512_mul_epu32(a, b);
      __m512i first = _mm512_add_epi64(_mm512_mul_epu32(a1, b), _mm512_srli_epi64(low, 32));
      PISA_OPAQUE(first);
      __m512i second = _mm512_add_epi64(_mm512_mul_epu32(a, b1),
                                        _mm512_and_si512(first, _mm512_set1_epi64(0xffffffff)));
      __m512i high = _mm512_add_epi64(_mm512_mul_epu32(a1, b1), _mm512_srli_epi64(first, 32));
      *ch = _mm512_add_epi64(high, _mm512_srli_epi64(second, 32));
      *cl = _mm512_mask_shuffle_epi32(low, 0xaaaa, second, _MM_PERM_CCAA);
      #endif
    hardware: {unit: multiply, latency: 5, throughput: 1, uops: 2}
    proxy: vpmullq $b, $a, $cl
    cautious: |
      vpmullq $b, $a, $cl
      vpmullq $b, $cl, $ch

  - mnemonic: vpadcq
    feature: carry
    intrinsic: __m512i _mm512_adc_epi64(__m512i a, __m512i b, __mmask8 ci, __mmask8 *co)
    syntax: $b, $a, $result {$ci} {$co}
    lane: |
      unsigned __int128 sum = (unsigned __int128)a + b + ci;
      result = (uint64_t)sum;
      co = (uint64_t)(sum >> 64);
    baseline: |
      __m512i sum = _mm512_add_epi64(a, b);
      if (__builtin_constant_p(ci) && ci == 0) {
          *co = _mm512_cmplt_epu64_mask(sum, a);
          return sum;
      }
      const __m512i ones = _mm512_set1_epi64(-1), total = _mm512_mask_sub_epi64(sum, ci, sum, ones);
      #if PISA_OTHER_BASELINE
      /* For long chains: a carry is made or passed on, with two mask instructions from ci to co. */
      *co = _kor_mask8(_mm512_cmplt_epu64_mask(sum, a), _kand_mask8(_mm512_cmpeq_epu64_mask(sum, ones), ci));
      #else
      /* Fewest instructions: the carry is the majority of the top bits of a, b and the inverted total. */
      *co = _mm512_movepi64_mask(_mm512_ternarylogic_epi64(a, b, total, 0xd4));
      #endif
      return total;
    hardware: {unit: add}
    proxy: vpaddq $b, $a, $result{$ci}{z}
    cautious: |
      vpaddq $b, $a, $result{$ci}{z}
      vpcmpltuq $b, $a, $co{$ci}

  - mnemonic: vpsbbq
    feature: carry
    intrinsic: __m512i _mm512_sbb_epi64(__m512i a, __m512i b, __mmask8 bi, __mmask8 *bo)
    syntax: $b, $a, $result {$bi} {$bo}
    lane: |
      unsigned __int128 difference = (unsigned __int128)a - b - bi;
      result = (uint64_t)difference;
      bo = (uint64_t)(difference >> 127);
    baseline: |
      __m512i difference = _mm512_sub_epi64(a, b);
      if (__builtin_constant_p(bi) && bi == 0) {
          *bo = _mm512_cmplt_epu64_mask(a, b);
          return difference;
      }
      difference = _mm512_mask_add_epi64(difference, bi, difference, _mm512_set1_epi64(-1));
      #if PISA_OTHER_BASELINE
      *bo = _kor_mask8(_mm512_cmplt_epu64_mask(a, b), _kand_mask8(_mm512_cmpeq_epu64_mask(a, b), bi));
      #else
      /* The majority of the top bits of the inverted a, b and the difference. */
      *bo = _mm512_movepi64_mask(_mm512_ternarylogic_epi64(a, b, difference, 0x8e));
      #endif
      return difference;
    hardware: {unit: add}
    proxy: vpsubq $b, $a, $result{$bi}{z}
    cautious: |
      vpsubq $b, $a, $result{$bi}{z}
      vpcmpltuq $b, $a, $bo{$bi}

  # The predicated forms give a + b + ci, or a - b - bi, where p is set and a elsewhere. No carry comes out.
  - mnemonic: vpadcpq
    feature: predicate
    optional: true
    intrinsic: __m512i _mm512_mask_adc_epi64(__m512i a, __m512i b, __mmask8 ci, __mmask8 p)
    syntax: $b, $a, $result {$ci} {$p}
    temps: {both: __mmask8}
    lane: "result = p ? a + b + ci : a;"
    baseline: |
      __mmask8 unused;
      if (__builtin_constant_p(ci) && ci == 0)
          return _mm512_mask_add_epi64(a, p, a, b);
      #if PISA_HAS_MQX_CARRY
      return _mm512_mask_mov_epi64(a, p, _mm512_adc_epi64(a, b, ci, &unused));
      #else
      return _mm512_mask_add_epi64(a, p, a, _mm512_mask_sub_epi64(b, ci, b, _mm512_set1_epi64(-1)));
      #endif
    hardware: {unit: add}
    proxy: vpaddq $b, $a, $result{$p}{z}
    cautious: |
      kandb $ci, $p, $both
      vpaddq $b, $a, $result{$both}{z}

  - mnemonic: vpsbbpq
    feature: predicate
    optional: true
    intrinsic: __m512i _mm512_mask_sbb_epi64(__m512i a, __m512i b, __mmask8 bi, __mmask8 p)
    syntax: $b, $a, $result {$bi} {$p}
    temps: {both: __mmask8}
    lane: "result = p ? a - b - bi : a;"
    baseline: |
      __mmask8 unused;
      if (__builtin_constant_p(bi) && bi == 0)
          return _mm512_mask_sub_epi64(a, p, a, b);
      #if PISA_HAS_MQX_CARRY
      return _mm512_mask_mov_epi64(a, p, _mm512_sbb_epi64(a, b, bi, &unused));
      #else
      return _mm512_mask_sub_epi64(a, p, a, _mm512_mask_sub_epi64(b, bi, b, _mm512_set1_epi64(-1)));
      #endif
    hardware: {unit: add}
    proxy: vpsubq $b, $a, $result{$p}{z}
    cautious: |
      kandb $bi, $p, $both
      vpsubq $b, $a, $result{$both}{z}
