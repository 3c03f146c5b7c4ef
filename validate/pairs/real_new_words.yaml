# Integer instructions of AVX2 that work across the elements of a vector.
extension: real_new_words
requires: [avx2]
instructions:
  - mnemonic: vpmaddubsw
    intrinsic: __m256i _mm256_maddubs_epi16(__m256i a, __m256i b)
    lane_bits: 16
    elements: {a: uint8_t, b: int8_t}
    lane: |
      const int sum = a[0] * b[0] + a[1] * b[1];
      result = sum > 32767 ? 32767 : sum < -32768 ? -32768 : sum;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_maddubs_epi16(a, b);
    real: vpmaddubsw $b, $a, $result

  - mnemonic: vphaddd
    intrinsic: __m256i _mm256_hadd_epi32(__m256i a, __m256i b)
    emulate: |
      uint32_t from[2][8], sums[8];
      __builtin_memcpy(from[0], &a, sizeof a);
      __builtin_memcpy(from[1], &b, sizeof b);
      for (int i = 0; i < 8; i++) {
          const uint32_t *pair = from[i / 2 % 2] + i / 4 * 4 + i % 2 * 2;
          sums[i] = pair[0] + pair[1];
      }
      return _mm256_loadu_si256((const __m256i *)sums);
    fold: b
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm256_hadd_epi32(a, b);
    real: vphaddd $b, $a, $result

  - mnemonic: vmpsadbw
    intrinsic: __m256i _mm256_mpsadbw_epu8(__m256i a, __m256i b, const int offsets)
    range: {offsets: [0, 63]}
    emulate: |
      uint8_t line[32], block[32];
      uint16_t sums[16] = {0};
      __builtin_memcpy(line, &a, sizeof a);
      __builtin_memcpy(block, &b, sizeof b);
      for (int i = 0; i < 64; i++) {
          const int half = i / 32, own = offsets >> 3 * half;
          sums[i / 4] += abs(line[16 * half + (own & 4) + i / 4 % 8 + i % 4] - block[16 * half + 4 * (own & 3) + i % 4]);
      }
      return _mm256_loadu_si256((const __m256i *)sums);
    fold: b
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm256_mpsadbw_epu8(a, b, offsets);
    real: vmpsadbw $offsets, $b, $a, $result

  - mnemonic: vphminposuw
    intrinsic: __m128i _mm_minpos_epu16(__m128i a)
    emulate: |
      uint16_t words[8];
      int least = 0;
      __builtin_memcpy(words, &a, sizeof a);
      for (int i = 1; i < 8; i++)
          least = words[i] < words[least] ? i : least;
      return _mm_cvtsi32_si128(least << 16 | words[least]);
    fold: a
    hardware: {unit: compare, latency: real, throughput: real, uops: real}
    native: return _mm_minpos_epu16(a);
    real: vphminposuw $a, $result

  - mnemonic: vpermq
    intrinsic: __m256i _mm256_permute4x64_epi64(__m256i a, const int order)
    range: {order: [0, 255]}
    emulate: return _mm256_set_epi64x(a[order >> 6], a[order >> 4 & 3], a[order >> 2 & 3], a[order & 3]);
    fold: a
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm256_permute4x64_epi64(a, order);
    real: vpermq $order, $a, $result

  - mnemonic: vpabsw
    intrinsic: __m256i _mm256_abs_epi16(__m256i a)
    lane_bits: 16
    lane: result = abs((int16_t)a);
    fold: a
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm256_abs_epi16(a);
    real: vpabsw $a, $result
