extension: fused
requires: [avx2, fma]
instructions:
  - mnemonic: vfused
    intrinsic: __m256 fused(__m256 a, __m256 b, __m256 sum)
    tied: sum
    fold: b
    lane: result = __builtin_fmaf(a, b, sum);
    baseline: return _mm256_add_ps(_mm256_mul_ps(a, b), sum);
    hardware: {unit: float-multiply, latency: real, throughput: real}
    real: vfmadd231ps $b, $a, $result
    native: return _mm256_fmadd_ps(a, b, sum);
