# Loads that widen or repeat, and stores that narrow or skip. Each proxy only moves as many bytes.
extension: real_moves
requires: [avx512f]
instructions:
  - mnemonic: vpmovzxbd
    intrinsic: __m512i load_cvtepu8_epi32(const __m128i *p)
    lane_bits: 32
    lane: result = ((const uint8_t *)p)[pisa_lane];
    hardware: {unit: load, latency: real, throughput: real, uops: real}
    native: return _mm512_cvtepu8_epi32(_mm_loadu_si128(p));
    real: vpmovzxbd ($p), $result
    proxy: vbroadcasti32x4 ($p), $result
    cautious: |
      vbroadcasti32x4 ($p), $result
      vpunpckldq $result, $result, $result

  - mnemonic: vbroadcastss
    intrinsic: __m256 _mm256_broadcast_ss(const float *p)
    lane: result = *p;
    hardware: {unit: load, latency: real, throughput: real, uops: real}
    native: return _mm256_broadcast_ss(p);
    real: vbroadcastss ($p), $result
    proxy: vmovss ($p), $result.xmm
    cautious: |
      vmovss ($p), $result.xmm
      vunpcklps $result, $result, $result

  - mnemonic: vpmovdb
    intrinsic: void store_cvtepi32_epi8(__m128i *to, __m512i a)
    memory: {to: write}
    lane_bits: 32
    lane: ((uint8_t *)to)[pisa_lane] = a;
    hardware: {unit: store, latency: real, throughput: real, uops: real}
    native: _mm_storeu_si128(to, _mm512_cvtepi32_epi8(a));
    real: vpmovdb $a, ($to)
    proxy: vextracti32x4 $1, $a, ($to)

  - mnemonic: vmovdqu32
    intrinsic: void _mm512_mask_storeu_epi32(uint32_t *to, __mmask16 k, __m512i a)
    memory: {to: write}
    lane_bits: 32
    temps: {t: __m512i}
    lane: if (k) to[pisa_lane] = a;
    hardware: {unit: store, latency: real, throughput: real, uops: real}
    native: _mm512_mask_storeu_epi32(to, k, a);
    real: vmovdqu32 $a, ($to){$k}
    proxy: vmovups $a, ($to)
    cautious: |
      vpblendmd $a, $a, $t{$k}{z}
      vmovups $t, ($to)
