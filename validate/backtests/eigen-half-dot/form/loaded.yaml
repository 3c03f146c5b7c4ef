# The form that the loop uses, which can start more often than the one from a register. `steps` has pisa time it.
extension: loaded
requires: [avx2, f16c]
instructions:
  - mnemonic: vwidenloaded
    intrinsic: __m256 widen_loaded(const __m128i *a)
    emulate: return _mm256_cvtph_ps(*a);
    hardware: {unit: float-add, latency: real, throughput: real}
    real: vcvtph2ps ($a), $result
