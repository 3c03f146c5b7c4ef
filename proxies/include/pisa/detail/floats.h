/* Floats of 16 and 8 bits, as their bits in an integer. Every extension's header includes these.
 *
 *     half   IEEE binary16                   bf16   the top half of a float
 *     e5m2   the top half of a half          e4m3   bias 7, up to 448, with no infinity and one NaN of each
 * sign
 *
 * pisa_from_NAME is exact. pisa_to_NAME rounds to nearest, ties to even, and keeps subnormals. Too large a
 * value becomes infinite, or for e4m3 a NaN. None needs any CPU feature, or raises a floating-point flag for
 * a number. */
#ifndef PISA_DETAIL_FLOATS_H
#define PISA_DETAIL_FLOATS_H

#include <stdint.h>

#define PISA_FLOAT_HELPER static __inline__ __attribute__((always_inline, unused))

/* From a format with that many bits of exponent and fraction, fewer than a float's of each. */
PISA_FLOAT_HELPER float pisa_widen(uint32_t bits, int exponent_bits, int fraction_bits, int has_infinity)
{
    const uint32_t top = (1U << exponent_bits) - 1, fraction_mask = (1U << fraction_bits) - 1;
    const uint32_t exponent = bits >> fraction_bits & top, fraction = bits & fraction_mask;
    const uint32_t rebias = 127 - top / 2;
    uint32_t wide = (exponent + rebias) << 23 | fraction << (23 - fraction_bits);
    if (exponent == top && (has_infinity || fraction == fraction_mask)) {
        wide |= fraction ? 0x7fc00000U : 0x7f800000U;
    } else if (exponent == 0 && fraction) {
        const int lead = 31 - __builtin_clz(fraction);
        wide = (rebias + 1 - (uint32_t)(fraction_bits - lead)) << 23 | (fraction << (23 - lead) & 0x7fffff);
    } else if (exponent == 0) {
        wide = 0;
    }
    wide |= (bits >> (exponent_bits + fraction_bits) & 1) << 31;
    float value;
    __builtin_memcpy(&value, &wide, sizeof value);
    return value;
}

PISA_FLOAT_HELPER uint64_t pisa_narrow(double value, int exponent_bits, int fraction_bits, int has_infinity)
{
    uint64_t bits;
    __builtin_memcpy(&bits, &value, sizeof bits);
    const uint64_t one = 1, fraction = bits & ((one << 52) - 1), fraction_mask = (one << fraction_bits) - 1;
    const uint64_t sign = bits >> 63 << (exponent_bits + fraction_bits);
    const uint64_t top = ((one << exponent_bits) - 1) << fraction_bits;
    const uint64_t too_large = has_infinity ? top : top | fraction_mask;
    const int wide_exponent = (int)(bits >> 52 & 0x7ff);
    if (wide_exponent == 0x7ff && fraction)
        return sign | too_large | one << (fraction_bits - 1) | fraction >> (52 - fraction_bits);

    /* A subnormal loses more bits. Rounding may carry into the exponent, which is as it should be. */
    const int exponent = wide_exponent - 1023 + (1 << (exponent_bits - 1)) - 1;
    const int dropped = 52 - fraction_bits + (exponent < 1 ? 1 - exponent : 0);
    if (dropped > 53)
        return sign;
    const uint64_t whole = one << 52 | fraction;
    const uint64_t rounded = (whole + (one << (dropped - 1)) - 1 + (whole >> dropped & 1)) >> dropped;
    const uint64_t size = rounded + (exponent < 1 ? 0 : (uint64_t)(exponent - 1) << fraction_bits);
    return sign | (size < too_large ? size : too_large);
}

PISA_FLOAT_HELPER float pisa_from_half(uint16_t bits)
{
    return pisa_widen(bits, 5, 10, 1);
}
PISA_FLOAT_HELPER float pisa_from_e5m2(uint8_t bits)
{
    return pisa_widen(bits, 5, 2, 1);
}
PISA_FLOAT_HELPER float pisa_from_e4m3(uint8_t bits)
{
    return pisa_widen(bits, 4, 3, 0);
}

PISA_FLOAT_HELPER float pisa_from_bf16(uint16_t bits)
{
    const uint32_t wide = (uint32_t)bits << 16;
    float value;
    __builtin_memcpy(&value, &wide, sizeof value);
    return value;
}

PISA_FLOAT_HELPER uint16_t pisa_to_half(double value)
{
    return (uint16_t)pisa_narrow(value, 5, 10, 1);
}
PISA_FLOAT_HELPER uint16_t pisa_to_bf16(double value)
{
    return (uint16_t)pisa_narrow(value, 8, 7, 1);
}
PISA_FLOAT_HELPER uint8_t pisa_to_e5m2(double value)
{
    return (uint8_t)pisa_narrow(value, 5, 2, 1);
}
PISA_FLOAT_HELPER uint8_t pisa_to_e4m3(double value)
{
    return (uint8_t)pisa_narrow(value, 4, 3, 0);
}

#endif
