# AVX-512 IFMA. The proxy is the 64-bit multiply, made to work in place as they do.
extension: real_ifma
requires: [avx512f, avx512dq, avx512ifma]
instructions:
  - mnemonic: vpmadd52luq
    intrinsic: __m512i _mm512_madd52lo_epu64(__m512i sum, __m512i a, __m512i b)
    tied: sum
    lane: |
      const uint64_t mask = (1ULL << 52) - 1;
      result = sum + ((uint64_t)((unsigned __int128)(a & mask) * (b & mask)) & mask);
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm512_madd52lo_epu64(sum, a, b);
    real: vpmadd52luq $b, $a, $result
    proxy: vpmullq $b, $sum, $result
    cautious: |
      vpaddq $a, $sum, $result
      vpmullq $b, $result, $result

  - mnemonic: vpmadd52huq
    intrinsic: __m512i _mm512_madd52hi_epu64(__m512i sum, __m512i a, __m512i b)
    tied: sum
    lane: |
      const uint64_t mask = (1ULL << 52) - 1;
      result = sum + ((uint64_t)((unsigned __int128)(a & mask) * (b & mask) >> 52) & mask);
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm512_madd52hi_epu64(sum, a, b);
    real: vpmadd52huq $b, $a, $result
    proxy: vpmullq $b, $sum, $result
    cautious: |
      vpaddq $a, $sum, $result
      vpmullq $b, $result, $result
