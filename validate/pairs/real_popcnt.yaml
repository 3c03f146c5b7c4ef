# Vector population count. The proxy is the other instruction that counts bits.
extension: real_popcnt
requires: [avx512f, avx512bw, avx512cd, avx512vpopcntdq]
instructions:
  - mnemonic: vpopcntq
    intrinsic: __m512i _mm512_popcnt_epi64(__m512i a)
    lane: result = __builtin_popcountll(a);
    baseline: |
      const __m512i counts = _mm512_set4_epi32(0x04030302, 0x03020201, 0x03020201, 0x02010100);
      const __m512i nibble = _mm512_set1_epi8(15);
      __m512i low = _mm512_shuffle_epi8(counts, _mm512_and_si512(a, nibble));
      __m512i high = _mm512_shuffle_epi8(counts, _mm512_and_si512(_mm512_srli_epi64(a, 4), nibble));
      return _mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512());
    fold: a
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm512_popcnt_epi64(a);
    real: vpopcntq $a, $result
    proxy: vplzcntq $a, $result
