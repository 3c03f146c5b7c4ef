# Ternary logic and rotation, of AVX-512 F.
extension: real_bits
requires: [avx512f]
instructions:
  - mnemonic: vpternlogd
    intrinsic: __m512i _mm512_ternarylogic_epi32(__m512i a, __m512i b, __m512i c, const int table)
    lane_bits: 32
    range: {table: [0, 255]}
    tied: a
    lane: |
      for (int row = 0; row < 8; row++)
          if (table >> row & 1)
              result |= (row & 4 ? a : ~a) & (row & 2 ? b : ~b) & (row & 1 ? c : ~c);
    fold: c
    hardware: {unit: logic, latency: real, throughput: real, uops: real}
    native: return _mm512_ternarylogic_epi32(a, b, c, table);
    real: vpternlogd $table, $c, $b, $result
    proxy: vpxord $b, $a, $result
    cautious: |
      vpxord $c, $a, $result
      vpxord $b, $result, $result

  - mnemonic: vprold
    intrinsic: __m512i _mm512_rol_epi32(__m512i a, const int bits)
    lane_bits: 32
    lane: result = a << bits | a >> (32 - bits);
    baseline: |
      __m512i left = _mm512_slli_epi32(a, bits), right = _mm512_srli_epi32(a, 32 - bits);
      PISA_OPAQUE(left);
      return _mm512_or_si512(left, right);
    fold: a
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return _mm512_rol_epi32(a, bits);
    real: vprold $bits, $a, $result
    proxy: vpslld $bits, $a, $result
    cautious: |
      vpslld $bits, $a, $result
      vpord $a, $result, $result
