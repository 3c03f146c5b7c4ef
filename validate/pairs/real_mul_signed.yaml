# A signed widening multiply. The proxy keeps only the low halves.
extension: real_mul_signed
requires: [avx2]
instructions:
  - mnemonic: vpmuldq
    intrinsic: __m256i _mm256_mul_epi32(__m256i a, __m256i b)
    lane: result = (int64_t)(int32_t)a * (int32_t)b;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_mul_epi32(a, b);
    real: vpmuldq $b, $a, $result
    proxy: vpmulld $b, $a, $result
