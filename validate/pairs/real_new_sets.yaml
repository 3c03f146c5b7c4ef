# Two instructions of AVX-512 that treat a vector as a set.
extension: real_new_sets
requires: [avx512f, avx512cd]
instructions:
  - mnemonic: vpcompressd
    intrinsic: __m512i _mm512_maskz_compress_epi32(__mmask16 keep, __m512i a)
    emulate: |
      uint32_t all[16], kept[16] = {0}, *to = kept;
      __builtin_memcpy(all, &a, sizeof a);
      for (int i = 0; i < 16; i++)
          if (keep >> i & 1)
              *to++ = all[i];
      return _mm512_loadu_si512(kept);
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm512_maskz_compress_epi32(keep, a);
    real: vpcompressd $a, $result{$keep}{z}

  - mnemonic: vpconflictd
    intrinsic: __m512i _mm512_conflict_epi32(__m512i a)
    emulate: |
      uint32_t all[16], earlier[16] = {0};
      __builtin_memcpy(all, &a, sizeof a);
      for (int i = 0; i < 16; i++)
          for (int k = 0; k < i; k++)
              earlier[i] |= (uint32_t)(all[k] == all[i]) << k;
      return _mm512_loadu_si512(earlier);
    fold: a
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm512_conflict_epi32(a);
    real: vpconflictd $a, $result
