extension: clear
requires: [bmi]
instructions:
  - mnemonic: clearq
    intrinsic: uint64_t clear(uint64_t a, uint64_t b)
    fold: b
    replaces: |
      movq $a, $result
      notq $result
      andq $b, $result
    hardware: {unit: add, latency: real, throughput: real}
    real: andnq $b, $a, $result
