extension: zeros
requires: [bmi]
instructions:
  - mnemonic: lowzeros
    intrinsic: unsigned long long low_zeros(unsigned long long word)
    emulate: &count |
      int count = 0;
      while (count < 64 && !(word >> count & 1))
          count++;
      return count;
    baseline: *count
    hardware: {unit: logic, latency: real, throughput: real}
    real: tzcntq $word, $result
    native: return __builtin_ia32_tzcnt_u64(word);
