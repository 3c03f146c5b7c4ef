# The paper's first pair: the 32 x 32 to 64-bit multiply of AVX2.
extension: real_mul32
requires: [avx2]
instructions:
  - mnemonic: vpmuludq
    intrinsic: __m256i _mm256_mul_epu32(__m256i a, __m256i b)
    lane: result = (uint64_t)(uint32_t)a * (uint32_t)b;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_mul_epu32(a, b);
    real: vpmuludq $b, $a, $result
    proxy: vpmulld $b, $a, $result
