# Instructions that read and write memory. The proxy for a gather is a load and a permute, and for a
# compressing store a permute and a masked store.
extension: real_memory
requires: [avx512f]
instructions:
  - mnemonic: vpgatherdd
    intrinsic: __m512i gather_epi32(const uint32_t *table, __m512i index)
    lane_bits: 32
    lane: result = table[(int32_t)index];
    temps: {all: __mmask16}
    hardware: {unit: load, latency: real, throughput: real, uops: real}
    native: return _mm512_i32gather_epi32(index, table, 4);
    real: kxnorw $all, $all, $all; vpxord $result, $result, $result; vpgatherdd ($table,$index,4), $result{$all}
    proxy: |
      vmovdqu32 ($table), $result
      vpermd $result, $index, $result

  - mnemonic: vpcompressq
    intrinsic: void compress_store_epi64(uint64_t *to, __mmask8 keep, __m512i words)
    memory: {to: write}
    emulate: |
      for (int i = 0; i < 8; i++)
          if (keep >> i & 1)
              *to++ = words[i];
    temps: {packed: __m512i}
    hardware: {unit: store, latency: real, throughput: real, uops: real}
    native: _mm512_mask_compressstoreu_epi64(to, keep, words);
    real: vpcompressq $words, ($to){$keep}
    proxy: |
      vpermq $words, $words, $packed{$keep}{z}
      vmovdqu64 $packed, ($to){$keep}
