# Logic on masks. The proxy is their exclusive or.
extension: real_kandn
requires: [avx512f]
instructions:
  - mnemonic: kandnw
    intrinsic: __mmask16 _kandn_mask16(__mmask16 a, __mmask16 b)
    emulate: return ~a & b;
    hardware: {unit: logic, latency: real, throughput: real, uops: real}
    native: return _kandn_mask16(a, b);
    real: kandnw $b, $a, $result
    proxy: kxorw $b, $a, $result
