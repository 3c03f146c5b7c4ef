# The paper's masked pairs. Their proxies drop the mask, as MQX's drop a carry.
extension: real_mask
requires: [avx512f, avx512dq]
instructions:
  - mnemonic: vpaddq
    feature: mask_add
    intrinsic: __m512i _mm512_mask_add_epi64(__m512i src, __mmask8 k, __m512i a, __m512i b)
    syntax: $b, $a, $result {$k}
    tied: src
    temps: {t: __m512i}
    lane: "result = k ? a + b : src;"
    fold: b
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm512_mask_add_epi64(src, k, a, b);
    real: vpaddq $b, $a, $result{$k}
    proxy: vpaddq $b, $a, $result
    cautious: |
      vpblendmq $a, $src, $t{$k}
      vpaddq $b, $t, $result

  - mnemonic: vpsubq
    feature: mask_sub
    intrinsic: __m512i _mm512_mask_sub_epi64(__m512i src, __mmask8 k, __m512i a, __m512i b)
    syntax: $b, $a, $result {$k}
    tied: src
    temps: {t: __m512i}
    lane: "result = k ? a - b : src;"
    fold: b
    hardware: {unit: add, latency: real, throughput: real, uops: real}
    native: return _mm512_mask_sub_epi64(src, k, a, b);
    real: vpsubq $b, $a, $result{$k}
    proxy: vpsubq $b, $a, $result
    cautious: |
      vpblendmq $a, $src, $t{$k}
      vpsubq $b, $t, $result
