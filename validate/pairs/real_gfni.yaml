# The byte multiply of GFNI. The proxy is the narrowest integer multiply.
extension: real_gfni
requires: [avx2, gfni]
instructions:
  - mnemonic: vgf2p8mulb
    intrinsic: __m256i _mm256_gf2p8mul_epi8(__m256i a, __m256i b)
    lane_bits: 8
    lane: |
      for (int bit = 7; bit >= 0; bit--)
          result = (result << 1) ^ (result >> 7) * 0x1b ^ (b >> bit & 1) * a;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm256_gf2p8mul_epi8(a, b);
    real: vgf2p8mulb $b, $a, $result
    proxy: vpmullw $b, $a, $result
