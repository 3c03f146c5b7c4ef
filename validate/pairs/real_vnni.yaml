# AVX-512 VNNI. The proxy is the 16-bit multiply, made to work in place.
extension: real_vnni
requires: [avx512f, avx512bw, avx512vnni]
instructions:
  - mnemonic: vpdpwssd
    intrinsic: __m512i _mm512_dpwssd_epi32(__m512i sum, __m512i a, __m512i b)
    lane_bits: 32
    tied: sum
    lane: |
      result = sum + (uint32_t)((int16_t)a * (int16_t)b) + (uint32_t)((int16_t)(a >> 16) * (int16_t)(b >> 16));
    baseline: |
      __m512i products = _mm512_madd_epi16(a, b);
      PISA_OPAQUE(products);
      return _mm512_add_epi32(sum, products);
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm512_dpwssd_epi32(sum, a, b);
    real: vpdpwssd $b, $a, $result
    proxy: vpmullw $b, $sum, $result
    cautious: |
      vpaddd $a, $sum, $result
      vpmullw $b, $result, $result
