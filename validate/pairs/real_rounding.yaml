# Quotients of floats, and two ways to make a float whole.
extension: real_rounding
requires: [avx2, fma]
instructions:
  - mnemonic: vdivps
    intrinsic: __m256 _mm256_div_ps(__m256 a, __m256 b)
    lane: result = a / b;
    fold: b
    hardware: {unit: divide, latency: real, throughput: real, uops: real}
    native: return _mm256_div_ps(a, b);
    real: vdivps $b, $a, $result
    proxy: vmulps $b, $a, $result
    cautious: |
      vrcpps $b, $result
      vmulps $result, $a, $result

  - mnemonic: vcvttps2dq
    intrinsic: __m256i _mm256_cvttps_epi32(__m256 a)
    lane_bits: 32
    lane: "result = __builtin_fabsf(a) < 0x1p31F ? (int32_t)a : INT32_MIN;"
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm256_cvttps_epi32(a);
    real: vcvttps2dq $a, $result
    proxy: vaddps $a, $a, $result

  - mnemonic: vroundps
    intrinsic: __m256 _mm256_round_ps(__m256 a, const int mode)
    range: {mode: [8, 11]}
    lane: |
      result = mode == 8 ? __builtin_rintf(a) : mode == 9 ? __builtin_floorf(a)
             : mode == 10 ? __builtin_ceilf(a) : __builtin_truncf(a);
    fold: a
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm256_round_ps(a, mode);
    real: vroundps $mode, $a, $result
    proxy: vcvtdq2ps $a, $result
