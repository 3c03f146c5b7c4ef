extension: fields
instructions:
  - mnemonic: shiftleft
    intrinsic: uint64_t shift_left(uint64_t word, uint32_t count)
    emulate: &left return word << (count & 63);
    baseline: *left
    hardware: {unit: shift, latency: real, throughput: real}
    real: shlxq $count.64, $word, $result
  - mnemonic: shiftright
    intrinsic: uint64_t shift_right(uint64_t word, uint32_t count)
    emulate: &right return word >> (count & 63);
    baseline: *right
    hardware: {unit: shift, latency: real, throughput: real}
    real: shrxq $count.64, $word, $result
  - mnemonic: lowbits
    intrinsic: uint64_t low_bits(uint64_t word, uint32_t count)
    emulate: &low return word & ((1ull << (count & 63)) - 1);
    baseline: *low
    hardware: {unit: shift, latency: real, throughput: real}
    real: bzhiq $count.64, $word, $result
