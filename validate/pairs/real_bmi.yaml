# The logic and shifts of BMI, each with a plainer instruction of its kind as the proxy.
extension: real_bmi
requires: [bmi, bmi2]
instructions:
  - mnemonic: andnq
    intrinsic: uint64_t _andn_u64(uint64_t a, uint64_t b)
    tied: a
    lane: result = ~a & b;
    fold: b
    hardware: {unit: logic, latency: real, throughput: real, uops: real}
    native: return _andn_u64(a, b);
    real: andnq $b, $a, $result
    proxy: xorq $b, $result

  - mnemonic: blsrq
    intrinsic: uint64_t _blsr_u64(uint64_t word)
    tied: word
    temps: {t: uint64_t}
    lane: result = word & (word - 1);
    hardware: {unit: logic, latency: real, throughput: real, uops: real}
    native: return _blsr_u64(word);
    real: blsrq $word, $result
    proxy: decq $result
    cautious: |
      movq $word, $t
      decq $result
      andq $t, $result

  - mnemonic: bzhiq
    intrinsic: uint64_t _bzhi_u64(uint64_t word, uint64_t bits)
    lane: "result = (bits & 255) < 64 ? word & ((1ULL << (bits & 63)) - 1) : word;"
    fold: word
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return _bzhi_u64(word, bits);
    real: bzhiq $bits, $word, $result
    proxy: shlxq $bits, $word, $result

  - mnemonic: shrxq
    intrinsic: uint64_t _shrx_u64(uint64_t word, uint64_t bits)
    lane: result = word >> (bits & 63);
    fold: word
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return word >> (bits & 63);
    real: shrxq $bits, $word, $result
    proxy: bzhiq $bits, $word, $result

  - mnemonic: rorxq
    intrinsic: uint64_t _rorx_u64(uint64_t word, const int bits)
    tied: word
    temps: {t: uint64_t}
    lane: result = word >> bits | word << (64 - bits);
    hardware: {unit: shift, latency: real, throughput: real, uops: real}
    native: return word >> bits | word << (64 - bits);
    real: rorxq $bits, $word, $result
    proxy: shrq $bits, $result
    cautious: |
      movq $word, $t
      shrq $bits, $result
      orq $t, $result
