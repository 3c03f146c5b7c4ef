#include "pisa/harness/arrays/numbers.h"
#include "pisa/harness/arrays/random.h"
#include <math.h>

typedef struct {
    unsigned bits, fraction_bits;
    uint64_t one;
} number_format;

static number_format format_of(const arena_shape *shape)
{
    return shape->element == PISA_F32 ? (number_format){32, 23, 0x3f800000}
                                      : (number_format){64, 52, 0x3ff0000000000000};
}

size_t numbers_count(const arena_shape *shape)
{
    return shape->words * 64 / format_of(shape).bits;
}

static char *place_of(const arena *arrays, int array, size_t index)
{
    return (char *)arrays->array[array] + index * format_of(&arrays->shape).bits / 8;
}

static uint64_t bits_at(const arena *arrays, int array, size_t index)
{
    uint64_t bits = 0;
    memcpy(&bits, place_of(arrays, array, index), format_of(&arrays->shape).bits / 8);
    return bits;
}

double numbers_at(const arena *arrays, int array, size_t index)
{
    union {
        uint64_t bits;
        float single;
        double twice;
    } number = {bits_at(arrays, array, index)};
    return arrays->shape.element == PISA_F32 ? (double)number.single : number.twice;
}

bool numbers_unwritten(const arena *arrays, int array, size_t index)
{
    return bits_at(arrays, array, index) ==
           UINT64_MAX / 0xff * FILLER >> (64 - format_of(&arrays->shape).bits);
}

bool numbers_mostly_lost(const arena *arrays, int array)
{
    size_t written = 0, lost = 0;
    for (size_t at = 0; at < numbers_count(&arrays->shape); at++) {
        written += !numbers_unwritten(arrays, array, at);
        lost += isfinite(numbers_at(arrays, array, at)) ? 0 : 1;
    }
    return lost > 0 && 10 * lost >= 9 * written;
}

static uint64_t ordinary(number_format format, uint64_t *state)
{
    const uint64_t dice = random_next(state), binade = (uint64_t)1 << format.fraction_bits;
    return (dice >> 63) << (format.bits - 1) | (format.one - 2 * binade + dice % (4 * binade));
}

/* `other` is a number from beside or before it. A zero has no neighbours here, since those are denormal. */
static uint64_t edge(number_format format, uint64_t *state, uint64_t other)
{
    const uint64_t dice = random_next(state), sign = (uint64_t)1 << (format.bits - 1);
    const uint64_t flip = dice >> 8 & 1 ? sign : 0, nudge = other & ~sign ? (dice >> 16) % 3 - 1 : 0;
    switch (dice % 8) {
    case 0:
        return flip;
    case 1:
        return flip | format.one;
    case 2:
    case 3:
    case 4:
        return (other + nudge) ^ flip;
    default:
        return ordinary(format, state);
    }
}

void numbers_fill(arena *arrays, uint64_t seed, bool edges)
{
    const number_format format = format_of(&arrays->shape);
    for (int k = 0; k < arrays->shape.inputs; k++)
        for (size_t at = 0; at < numbers_count(&arrays->shape); at++) {
            uint64_t bits = ordinary(format, &seed);
            if (edges && k > 0)
                bits = edge(format, &seed, bits_at(arrays, (int)(random_next(&seed) % (unsigned)k), at));
            else if (edges && at > 0)
                bits = edge(format, &seed, bits_at(arrays, 0, at - 1));
            memcpy(place_of(arrays, k, at), &bits, format.bits / 8);
        }
}
