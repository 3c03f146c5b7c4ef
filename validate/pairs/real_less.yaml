# An unsigned comparison of lanes. The proxy is a test of bits, which also gives a mask.
extension: real_less
requires: [avx512f]
instructions:
  - mnemonic: vpcmpltud
    intrinsic: __mmask16 _mm512_cmplt_epu32_mask(__m512i a, __m512i b)
    lane_bits: 32
    lane: result = a < b;
    fold: b
    hardware: {unit: compare, latency: real, throughput: real, uops: real}
    native: return _mm512_cmplt_epu32_mask(a, b);
    real: vpcmpltud $b, $a, $result
    proxy: vptestmd $b, $a, $result
