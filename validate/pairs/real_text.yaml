# The instructions of AVX2 that look up, mark and select bytes.
extension: real_text
requires: [avx2]
instructions:
  - mnemonic: vpshufb
    intrinsic: __m256i _mm256_shuffle_epi8(__m256i table, __m256i index)
    emulate: |
      const uint8_t *from = (const uint8_t *)&table, *at = (const uint8_t *)&index;
      uint8_t bytes[32];
      for (int i = 0; i < 32; i++)
          bytes[i] = at[i] & 128 ? 0 : from[(i & 16) | (at[i] & 15)];
      return _mm256_loadu_si256((const __m256i *)bytes);
    fold: index
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm256_shuffle_epi8(table, index);
    real: vpshufb $index, $table, $result
    proxy: vpermilps $index, $table, $result

  - mnemonic: vpmovmskb
    intrinsic: int _mm256_movemask_epi8(__m256i a)
    lane_bits: 8
    lane: result |= (uint32_t)(a >> 7) << pisa_lane;
    hardware: {unit: compare, latency: real, throughput: real, uops: real}
    native: return _mm256_movemask_epi8(a);
    real: vpmovmskb $a, $result
    proxy: vmovd $a.xmm, $result

  - mnemonic: vpblendvb
    intrinsic: __m256i _mm256_blendv_epi8(__m256i a, __m256i b, __m256i choice)
    lane_bits: 8
    lane: "result = choice & 128 ? b : a;"
    fold: b
    hardware: {unit: logic, latency: real, throughput: real, uops: real}
    native: return _mm256_blendv_epi8(a, b, choice);
    real: vpblendvb $choice, $b, $a, $result
    proxy: vpxor $b, $a, $result
    cautious: |
      vpand $b, $choice, $result
      vpxor $result, $a, $result
