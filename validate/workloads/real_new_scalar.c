/* Packed fields, long products and hashes, and quotients. */
#include "arrays.h"
#include <pisa/real_new_scalar.h>

/* Three fields whose places are known only at run time. */
static void unpack_records(pisa_data *data)
{
    const pisa_data d = *data;
    const uint64_t first = 0xb00 | (d.in[1][0] & 15), second = first + 11, third = second + 11;
    for (size_t i = 0; i < d.n; i++) {
        const uint64_t word = d.in[0][i];
        d.out[0][i] = __bextr_u64(word, first) * __bextr_u64(word, second) + __bextr_u64(word, third);
    }
}
PISA_KERNEL(unpack_records, .inputs = 2, .outputs = 1);

/* Each code says where in the next word the next one starts. */
static void read_codes_chain(pisa_data *data)
{
    const pisa_data d = *data;
    uint64_t code = 0;
    for (size_t i = 0; i < d.n; i++)
        d.out[0][i] = code = __bextr_u64(d.in[0][i], 0x500 | code);
}
PISA_KERNEL(read_codes_chain, .inputs = 1, .outputs = 1);

static void scale_number(pisa_data *data)
{
    const pisa_data d = *data;
    const uint64_t factor = d.in[1][0];
    uint64_t carry = 0;
    for (size_t i = 0; i < d.n; i++) {
        uint64_t high;
        const uint64_t low = _mulx_u64(factor, d.in[0][i], &high) + carry;
        carry = high + (low < carry);
        d.out[0][i] = low;
    }
}
PISA_KERNEL(scale_number, .inputs = 2, .outputs = 1);

static void folded_hash_chain(pisa_data *data)
{
    const pisa_data d = *data;
    uint64_t hash = 1;
    for (size_t i = 0; i < d.n; i++) {
        uint64_t high;
        const uint64_t low = _mulx_u64(hash ^ d.in[0][i], 0x9e3779b97f4a7c15, &high);
        hash = low ^ high;
    }
    d.out[0][0] = hash;
}
PISA_KERNEL(folded_hash_chain, .inputs = 1, .outputs = 1);

static void unit_prices(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n; i++)
        d.out[0][i] = _div_odd_u64(d.in[0][i] >> 24, d.in[1][i] >> 44);
}
PISA_KERNEL(unit_prices, .inputs = 2, .outputs = 1);

/* In fixed point, from its last term. */
static void continued_fraction_chain(pisa_data *data)
{
    const pisa_data d = *data;
    uint64_t value = 1 << 16;
    for (size_t i = 0; i < d.n; i++)
        value = (d.in[0][i] >> 60 << 16) + (1 << 16) + _div_odd_u64(1ULL << 32, value);
    d.out[0][0] = value;
}
PISA_KERNEL(continued_fraction_chain, .inputs = 1, .outputs = 1);
