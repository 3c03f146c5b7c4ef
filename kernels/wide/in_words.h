/* Products in a wide field on whole words, as MQX allows. */
#pragma once
#include "field.h"
#include <stdbool.h>

/* sum += a * b, for a sum of one more word than a, which must not overflow. */
LANE_INLINE void add_row(word *sum, const word *a, word b, int words)
{
    flag low_carry = NO_CARRY, high_carry = NO_CARRY;
    word high = word_all(0);
    UNROLLED
    for (int i = 0; i < words; i++) {
        if (i > 0)
            sum[i] = word_adc(sum[i], high, high_carry, &high_carry);
        word low;
        word_mul_wide(&high, &low, a[i], b);
        sum[i] = word_adc(sum[i], low, low_carry, &low_carry);
    }
    sum[words] = word_adc(sum[words], high, high_carry, &high_carry);
    sum[words] = word_increment_if(low_carry, sum[words]);
}

/* The same into a sum that was zero, which takes one chain of carries. */
LANE_INLINE void set_row(word *row, const word *a, word b, int words)
{
    flag carry = NO_CARRY;
    word_mul_wide(&row[1], &row[0], a[0], b);
    UNROLLED
    for (int i = 1; i < words; i++) {
        word low;
        word_mul_wide(&row[i + 1], &low, a[i], b);
        row[i] = word_adc(row[i], low, carry, &carry);
    }
    row[words] = word_increment_if(carry, row[words]);
}

/* sum += row, where the sum's top word was zero. */
LANE_INLINE void add_made_row(word *sum, const word *row, int words)
{
    flag carry = NO_CARRY;
    UNROLLED
    for (int i = 0; i < words; i++)
        sum[i] = word_adc(sum[i], row[i], carry, &carry);
    sum[words] = word_increment_if(carry, row[words]);
}

/* After each word of b, the sum moves up a word. What is left of it stays below 2p, which the words hold.
 * Eight lanes have the registers to make each row of a b early, which fills the wait for `clearing`. */
LANE_INLINE void word_product(word *out, const word *a, const word *b, const word *p, word minus_inverse,
                              int words)
{
    word sum[2 * MOST_WORDS], row[MOST_WORDS + 1];
    set_row(sum, a, b[0], words);
    UNROLLED
    for (int i = 0; i < words; i++) {
        const bool more = i + 1 < words;
        const word clearing = word_mul_quickest(sum[i], minus_inverse);
        if (more && LANES == 8)
            set_row(row, a, b[i + 1], words);
        add_row(sum + i, p, clearing, words);
        if (more && LANES == 8) {
            add_made_row(sum + i + 1, row, words);
        } else if (more) {
            sum[i + 1 + words] = word_all(0);
            add_row(sum + i + 1, a, b[i + 1], words);
        }
    }
    flag small = NO_CARRY;
    UNROLLED
    for (int i = 0; i < words; i++)
        out[i] = word_sbb(sum[words + i], p[i], small, &small);
    UNROLLED
    for (int i = 0; i < words; i++)
        out[i] = word_select(small, sum[words + i], out[i]);
}

/* `in` has the arrays of a, and then those of b. */
LANE_INLINE void products_in_words(const wide_field *field, uint64_t *const *out, uint64_t *const *in,
                                   size_t n)
{
    const int words = field->words;
    const word minus_inverse = word_all(minus_inverse_of(field));
    word p[MOST_WORDS];
    UNROLLED
    for (int i = 0; i < words; i++)
        p[i] = word_all(field->p[i]);
    for (size_t at = 0; at < n; at += LANES) {
        word a[MOST_WORDS], b[MOST_WORDS], product[MOST_WORDS];
        load_words(a, in, at, words);
        load_words(b, in + words, at, words);
        word_product(product, a, b, p, minus_inverse, words);
        store_words(out, at, product, words);
    }
}
