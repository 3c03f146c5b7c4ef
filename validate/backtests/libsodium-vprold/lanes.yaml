extension: lanes
requires: [avx512f, avx512vl]
instructions:
  - mnemonic: vturn
    intrinsic: __m256i turn_lanes(__m256i a, const int bits)
    lane_bits: 32
    lane: result = a << (bits & 31) | a >> (-bits & 31);
    baseline: |
      __m256i high = _mm256_slli_epi32(a, bits);
      PISA_OPAQUE(high);
      return _mm256_or_si256(high, _mm256_srli_epi32(a, 32 - bits));
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    real: vprold $bits, $a, $result
    native: return _mm256_rol_epi32(a, bits);
