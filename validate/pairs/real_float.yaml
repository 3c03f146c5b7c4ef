# Floating point: a fused multiply-add, and a conversion from half precision.
extension: real_float
requires: [avx2, fma, f16c]
instructions:
  - mnemonic: vfmadd231ps
    intrinsic: __m256 _mm256_fmadd_ps(__m256 a, __m256 b, __m256 c)
    tied: c
    fold: b
    lane: result = __builtin_fmaf(a, b, c);
    hardware: {unit: float-multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_fmadd_ps(a, b, c);
    real: vfmadd231ps $b, $a, $result
    proxy: vmulps $b, $c, $result
    cautious: |
      vaddps $a, $c, $result
      vmulps $b, $result, $result

  - mnemonic: vcvtph2ps
    intrinsic: __m256 _mm256_cvtph_ps(__m128i halves)
    elements: {halves: half}
    lane: result = halves;
    fold: halves
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm256_cvtph_ps(halves);
    real: vcvtph2ps $halves, $result
    proxy: vcvtps2pd $halves, $result
