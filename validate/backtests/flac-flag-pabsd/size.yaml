extension: size
requires: [ssse3]
instructions:
  - mnemonic: psized
    intrinsic: __m128i size(__m128i a)
    temps: {sign: __m128i}
    replaces: |
      movdqa $a, $sign
      psrad $31, $sign
      movdqa $a, $result
      pxor $sign, $result
      psubd $sign, $result
    hardware: {unit: add, latency: real, throughput: real}
    real: pabsd $a, $result
