# Two products of bf16, added to each float. The proxy makes one product, and the cautious form both.
extension: real_bf16
requires: [avx512f, avx512bf16]
instructions:
  - mnemonic: vdpbf16ps
    intrinsic: __m512 _mm512_dpbf16_ps(__m512 sum, __m512bh a, __m512bh b)
    tied: sum
    fold: b
    # The real one takes denormals as zeros, and these workloads have none.
    lane: result = __builtin_fmaf(a[0], b[0], __builtin_fmaf(a[1], b[1], sum));
    hardware: {unit: float-multiply, latency: real, throughput: real, uops: real}
    native: return _mm512_dpbf16_ps(sum, a, b);
    real: vdpbf16ps $b, $a, $result
    proxy: vfmadd231ps $b, $a, $result
    cautious: |
      vfmadd231ps $b, $a, $result
      vfmadd231ps $b, $a, $result
