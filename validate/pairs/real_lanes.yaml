# The 32-bit integers of AVX-512 F: a minimum, a shift, a product and a permute.
extension: real_lanes
requires: [avx512f]
instructions:
  - mnemonic: vpminsd
    intrinsic: __m512i _mm512_min_epi32(__m512i a, __m512i b)
    lane_bits: 32
    lane: "result = (int32_t)a < (int32_t)b ? a : b;"
    fold: b
    hardware: {unit: compare, latency: real, throughput: real, uops: real}
    native: return _mm512_min_epi32(a, b);
    real: vpminsd $b, $a, $result
    proxy: vpsubd $b, $a, $result

  - mnemonic: vpsrlvd
    intrinsic: __m512i _mm512_srlv_epi32(__m512i a, __m512i bits)
    lane_bits: 32
    lane: "result = bits < 32 ? a >> bits : 0;"
    fold: bits
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return _mm512_srlv_epi32(a, bits);
    real: vpsrlvd $bits, $a, $result
    proxy: vprolvd $bits, $a, $result

  - mnemonic: vpmulld
    intrinsic: __m512i _mm512_mullo_epi32(__m512i a, __m512i b)
    lane_bits: 32
    lane: result = a * b;
    fold: b
    hardware: {unit: multiply, latency: real, throughput: real, uops: real}
    native: return _mm512_mullo_epi32(a, b);
    real: vpmulld $b, $a, $result
    proxy: vpmuludq $b, $a, $result

  - mnemonic: vpermd
    intrinsic: __m512i _mm512_permutexvar_epi32(__m512i index, __m512i table)
    emulate: |
      uint32_t from[16], lanes[16];
      __builtin_memcpy(from, &table, sizeof table);
      __builtin_memcpy(lanes, &index, sizeof index);
      for (int i = 0; i < 16; i++)
          lanes[i] = from[lanes[i] & 15];
      return _mm512_loadu_si512(lanes);
    fold: table
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm512_permutexvar_epi32(index, table);
    real: vpermd $table, $index, $result
    proxy: valignd $1, $table, $index, $result
