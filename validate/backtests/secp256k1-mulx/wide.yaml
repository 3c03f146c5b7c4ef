extension: wide
requires: [bmi2]
instructions:
  - mnemonic: widemul
    intrinsic: unsigned long long wide_product(unsigned long long a, unsigned long long b, unsigned long long *high)
    registers: {a: rdx}
    fold: b
    emulate: |
      *high = (unsigned __int128)a * b >> 64;
      return a * b;
    baseline: |
      uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
      uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
      *high = a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
      return a * b;
    hardware: {unit: multiply, latency: real, throughput: real}
    real: mulxq $b, $result, $high
    native: |
      const unsigned __int128 both = (unsigned __int128)a * b;
      *high = both >> 64;
      return both;
