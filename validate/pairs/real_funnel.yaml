# The funnel shift of AVX-512 VBMI2. The proxy is the shift that has two vector sources.
extension: real_funnel
requires: [avx512f, avx512vbmi2]
instructions:
  - mnemonic: vpshldq
    intrinsic: __m512i _mm512_shldi_epi64(__m512i a, __m512i b, const int bits)
    lane: result = a << bits | b >> (64 - bits);
    baseline: |
      __m512i left = _mm512_slli_epi64(a, bits), right = _mm512_srli_epi64(b, 64 - bits);
      PISA_OPAQUE(left);
      return _mm512_or_si512(left, right);
    fold: b
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return _mm512_shldi_epi64(a, b, bits);
    real: vpshldq $bits, $b, $a, $result
    proxy: vpsllvq $b, $a, $result
    cautious: |
      vpsllvq $b, $a, $result
      vporq $b, $result, $result
