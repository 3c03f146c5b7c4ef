extension: round
instructions:
  - mnemonic: turnright
    intrinsic: uint32_t turn_right(uint32_t word, uint32_t count)
    tied: word
    registers: {count: rcx}
    emulate: &turn return word >> (count & 31) | word << (-count & 31);
    baseline: |
      uint32_t low = word >> (count & 31);
      __asm__("" : "+r"(low));
      return low | word << (-count & 31);
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    real: rorl $count.8, $result
    native: *turn
