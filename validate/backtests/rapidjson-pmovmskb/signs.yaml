extension: signs
requires: [avx2]
instructions:
  - mnemonic: vsigns
    intrinsic: uint32_t sign_bits(__m128i a)
    emulate: &products |
      const uint64_t signs = 0x8080808080808080, spread = 0x0002040810204081;
      return ((uint64_t)a[0] & signs) * spread >> 56 | ((uint64_t)a[1] & signs) * spread >> 56 << 8;
    baseline: *products
    hardware: {unit: shuffle, latency: real, throughput: real, uops: real}
    real: vpmovmskb $a, $result
    native: return _mm_movemask_epi8(a);
