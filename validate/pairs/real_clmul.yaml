# Carry-less multiplication. Its operands are twice as wide as the proxy's, so the cautious form
# takes four of it.
extension: real_clmul
requires: [avx2, pclmul]
instructions:
  - mnemonic: vpclmulqdq
    intrinsic: __m128i _mm_clmulepi64_si128(__m128i a, __m128i b, const int halves)
    range: {halves: [0, 17]}
    emulate: |
      const uint64_t x = a[halves & 1], y = b[halves >> 4 & 1];
      unsigned __int128 product = 0;
      for (int bit = 0; bit < 64; bit++)
          product ^= (unsigned __int128)(y >> bit & 1 ? x : 0) << bit;
      return _mm_set_epi64x(product >> 64, product);
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm_clmulepi64_si128(a, b, halves);
    real: vpclmulqdq $halves, $b, $a, $result
    proxy: vpmuludq $b, $a, $result
    cautious: |
      vpmuludq $b, $a, $result
      vpmuludq $b, $result, $result
      vpmuludq $b, $result, $result
      vpmuludq $b, $result, $result
