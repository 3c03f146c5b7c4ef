# The arithmetic of AVX2 on pixels and samples.
extension: real_media
requires: [avx2]
instructions:
  - mnemonic: vpaddusb
    intrinsic: __m256i _mm256_adds_epu8(__m256i a, __m256i b)
    lane_bits: 8
    lane: "result = a + b > 255 ? 255 : a + b;"
    fold: b
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm256_adds_epu8(a, b);
    real: vpaddusb $b, $a, $result
    proxy: vpavgb $b, $a, $result

  - mnemonic: vpsadbw
    intrinsic: __m256i _mm256_sad_epu8(__m256i a, __m256i b)
    lane_bits: 64
    elements: {a: uint8_t, b: uint8_t}
    lane: |
      for (int i = 0; i < 8; i++)
          result += a[i] > b[i] ? a[i] - b[i] : b[i] - a[i];
    fold: b
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm256_sad_epu8(a, b);
    real: vpsadbw $b, $a, $result
    proxy: vpsubusb $b, $a, $result
    cautious: |
      vpsubusb $b, $a, $result
      vpaddw $result, $result, $result

  - mnemonic: vpmulhrsw
    intrinsic: __m256i _mm256_mulhrs_epi16(__m256i a, __m256i b)
    lane_bits: 16
    lane: result = ((int16_t)a * (int16_t)b + 0x4000) >> 15;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_mulhrs_epi16(a, b);
    real: vpmulhrsw $b, $a, $result
    proxy: vpmullw $b, $a, $result

  - mnemonic: vpackusdw
    intrinsic: __m256i _mm256_packus_epi32(__m256i a, __m256i b)
    emulate: |
      int32_t wide[2][8];
      uint16_t narrow[16];
      __builtin_memcpy(wide[0], &a, sizeof a);
      __builtin_memcpy(wide[1], &b, sizeof b);
      for (int i = 0; i < 16; i++) {
          const int32_t x = wide[i / 4 % 2][i / 8 * 4 + i % 4];
          narrow[i] = x < 0 ? 0 : x > 65535 ? 65535 : x;
      }
      return _mm256_loadu_si256((const __m256i *)narrow);
    fold: b
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm256_packus_epi32(a, b);
    real: vpackusdw $b, $a, $result
    proxy: vpunpcklwd $b, $a, $result
