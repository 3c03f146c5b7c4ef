# The plain floating point of AVX-512 F. Each proxy is another operation on the same numbers.
extension: real_float512
requires: [avx512f]
instructions:
  - mnemonic: vaddps
    intrinsic: __m512 _mm512_add_ps(__m512 a, __m512 b)
    lane: result = a + b;
    fold: b
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm512_add_ps(a, b);
    real: vaddps $b, $a, $result
    proxy: vmulps $b, $a, $result

  - mnemonic: vmaxps
    intrinsic: __m512 _mm512_max_ps(__m512 a, __m512 b)
    lane: "result = a > b ? a : b;"
    fold: b
    hardware: {unit: float-add, latency: real, throughput: real, uops: real}
    native: return _mm512_max_ps(a, b);
    real: vmaxps $b, $a, $result
    proxy: vaddps $b, $a, $result

  - mnemonic: vmulpd
    intrinsic: __m512d _mm512_mul_pd(__m512d a, __m512d b)
    lane: result = a * b;
    fold: b
    hardware: {unit: float-multiply, latency: real, throughput: real, uops: real}
    native: return _mm512_mul_pd(a, b);
    real: vmulpd $b, $a, $result
    proxy: vaddpd $b, $a, $result
