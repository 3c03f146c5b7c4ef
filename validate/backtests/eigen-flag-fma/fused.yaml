extension: fused
requires: [avx2, fma]
instructions:
  - mnemonic: vfused
    intrinsic: __m256 fused(__m256 a, __m256 b, __m256 sum)
    tied: sum
    fold: b
    temps: {product: __m256}
    replaces: |
      vmulps $b, $a, $product
      vaddps $product, $result, $result
    hardware: {unit: float-multiply, latency: real, throughput: real}
    real: vfmadd231ps $b, $a, $result
