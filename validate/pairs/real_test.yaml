# Testing bits in each lane. The proxy is a comparison, which also gives a mask.
extension: real_test
requires: [avx512f]
instructions:
  - mnemonic: vptestmd
    intrinsic: __mmask16 _mm512_test_epi32_mask(__m512i a, __m512i b)
    lane_bits: 32
    lane: result = (a & b) != 0;
    fold: b
    hardware: {unit: compare, latency: real, throughput: real, uops: real}
    native: return _mm512_test_epi32_mask(a, b);
    real: vptestmd $b, $a, $result
    proxy: vpcmpeqd $b, $a, $result
