# The look-up in 128 bytes of AVX-512 VBMI. The proxy looks in 64.
extension: real_vbmi
requires: [avx512f, avx512bw, avx512vbmi]
instructions:
  - mnemonic: vpermi2b
    intrinsic: __m512i _mm512_permutex2var_epi8(__m512i low, __m512i index, __m512i high)
    tied: index
    emulate: |
      uint8_t from[128], bytes[64];
      __builtin_memcpy(from, &low, sizeof low);
      __builtin_memcpy(from + 64, &high, sizeof high);
      __builtin_memcpy(bytes, &index, sizeof index);
      for (int i = 0; i < 64; i++)
          bytes[i] = from[bytes[i] & 127];
      return _mm512_loadu_si512(bytes);
    fold: high
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    native: return _mm512_permutex2var_epi8(low, index, high);
    real: vpermi2b $high, $low, $result
    proxy: vpermb $low, $index, $result
    cautious: |
      vpxord $high, $index, $result
      vpermb $low, $result, $result
