# A square root, a complex product's last step, sums of neighbours, and a conversion.
extension: real_new_floats
requires: [avx2, fma]
instructions:
  - mnemonic: vsqrtps
    intrinsic: __m256 _mm256_sqrt_ps(__m256 a)
    lane: result = __builtin_sqrtf(a);
    fold: a
    hardware: {unit: divide, latency: real, throughput: real, uops: real}
    native: return _mm256_sqrt_ps(a);
    real: vsqrtps $a, $result

  - mnemonic: vfmaddsub231ps
    intrinsic: __m256 _mm256_fmaddsub_ps(__m256 a, __m256 b, __m256 c)
    tied: c
    lane: "result = __builtin_fmaf(a, b, pisa_lane % 2 ? c : -c);"
    fold: b
    hardware: {unit: float-multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_fmaddsub_ps(a, b, c);
    real: vfmaddsub231ps $b, $a, $result

  - mnemonic: vhaddps
    intrinsic: __m256 _mm256_hadd_ps(__m256 a, __m256 b)
    emulate: |
      return (__m256){a[0] + a[1], a[2] + a[3], b[0] + b[1], b[2] + b[3],
                      a[4] + a[5], a[6] + a[7], b[4] + b[5], b[6] + b[7]};
    fold: b
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm256_hadd_ps(a, b);
    real: vhaddps $b, $a, $result

  - mnemonic: vcvtdq2ps
    intrinsic: __m256 _mm256_cvtepi32_ps(__m256i a)
    elements: {a: int32_t}
    lane: result = a;
    fold: a
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm256_cvtepi32_ps(a);
    real: vcvtdq2ps $a, $result
