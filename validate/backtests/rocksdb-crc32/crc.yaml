extension: crc
requires: [sse4.2]
instructions:
  - mnemonic: crcstep
    intrinsic: unsigned long long crc_step(unsigned long long crc, unsigned long long data)
    tied: crc
    fold: data
    emulate: &tables |
      static const uint32_t t[8][256] = {TABLES};
      uint32_t low = crc ^ data, high = data >> 32;
      return (t[3][high & 255] ^ t[2][high >> 8 & 255] ^ t[1][high >> 16 & 255] ^ t[0][high >> 24]) ^
             (t[7][low & 255] ^ t[6][low >> 8 & 255] ^ t[5][low >> 16 & 255] ^ t[4][low >> 24]);
    baseline: *tables
    hardware: {unit: multiply, latency: real, throughput: real}
    real: crc32q $data, $result
    native: return __builtin_ia32_crc32di(crc, data);
