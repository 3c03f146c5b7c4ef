/* Products in a wide field for today's CPUs: on limbs of 52 bits with IFMA, and of 29 bits without. Products
 * gather in columns, which hold under 2^63 at 14 limbs, and carries wait until the end. */
#pragma once
#include "field.h"

#if defined(__AVX512IFMA__) && !defined(LANES_AVX2) && !defined(WIDE_IFMA)
#define WIDE_IFMA
#endif

#ifdef WIDE_IFMA
enum { RADIX_BITS = 52 };
#else
enum { RADIX_BITS = 29 };
#endif
enum { MOST_LIMBS = 64 * MOST_WORDS / RADIX_BITS + 1 };
#define RADIX_MASK (((uint64_t)1 << RADIX_BITS) - 1)

typedef struct {
    word p[MOST_LIMBS];
    word minus_p[MOST_LIMBS]; /* 2^(RADIX_BITS limbs) - p */
    word minus_inverse;
} limb_field;

LANE_INLINE int limbs_in(int words)
{
    return 64 * words / RADIX_BITS + 1;
}

LANE_INLINE word clean(word column)
{
    return column & word_all(RADIX_MASK);
}

/* A number as the multiplier needs it. IFMA ignores the high bits by itself. */
LANE_INLINE word as_limb(word column)
{
    return RADIX_BITS == 52 ? column : clean(column);
}

/* The 64 bits from `first` up, of a number in `count` pieces of `width` bits. Only `wanted` need be right. */
LANE_INLINE word bits_from(const word *pieces, int count, int width, int first, int wanted)
{
    word bits = word_all(0);
    UNROLLED
    for (int i = 0; i < count; i++)
        if (i * width < first + wanted && (i + 1) * width > first)
            bits |= word_shift(pieces[i], i * width - first);
    return bits;
}

/* The limbs of x 2^scale. */
LANE_INLINE void split(word *limbs, const word *x, int words, int scale)
{
    UNROLLED
    for (int i = 0; i < limbs_in(words); i++)
        limbs[i] = as_limb(bits_from(x, words, 64, i * RADIX_BITS - scale, RADIX_BITS));
}

/* columns += a * b. */
LANE_INLINE void add_products(word *columns, const word *a, word b, int limbs)
{
    UNROLLED
    for (int i = 0; i < limbs; i++) {
#ifdef WIDE_IFMA
        columns[i] = _mm512_madd52lo_epu64(columns[i], a[i], b);
        columns[i + 1] = _mm512_madd52hi_epu64(columns[i + 1], a[i], b);
#else
        columns[i] = word_add(columns[i], word_mul_32(a[i], b));
        PISA_OPAQUE(columns[i]); /* or the compiler gathers all the products first, and spills them */
#endif
    }
}

/* From columns worth under 2p, to clean limbs worth under p. */
LANE_INLINE void reduce_columns(word *reduced, const word *columns, const limb_field *f, int limbs)
{
    word carry = word_all(0);
    UNROLLED
    for (int i = 0; i < limbs; i++)
        carry = word_shift(word_add(word_add(columns[i], f->minus_p[i]), carry), -RADIX_BITS);
    const word large = word_sub(word_all(0), carry);
    carry = word_all(0);
    UNROLLED
    for (int i = 0; i < limbs; i++) {
        const word total = word_add(word_add(columns[i], f->minus_p[i] & large), carry);
        carry = word_shift(total, -RADIX_BITS);
        reduced[i] = clean(total);
    }
}

/* Montgomery's product, in columns that are worth under 2p. `product` may be x. */
#ifdef WIDE_IFMA
/* A column that is to be cleared starts at 2^52 - 1. Its carry then rounds up, which is all that the low half
 * of the clearing product would do. */
LANE_INLINE void limb_product(word *product, const word *x, const word *y, const limb_field *f, int limbs)
{
    word columns[2 * MOST_LIMBS];
    UNROLLED
    for (int i = 0; i < limbs; i++) {
        columns[i] = word_all(RADIX_MASK);
        columns[limbs + i] = word_all(0);
    }
    add_products(columns, x, y[0], limbs);
    UNROLLED
    for (int i = 0; i < limbs; i++) {
        const word clearing = _mm512_madd52lo_epu64(f->minus_inverse, columns[i], f->minus_inverse);
        columns[i + 1] = word_add(columns[i + 1], word_shift(columns[i], -RADIX_BITS));
        if (i + 1 < limbs) /* the next row fills the wait for `clearing` */
            add_products(columns + i + 1, x, y[i + 1], limbs);
        add_products(columns + i, f->p, clearing, limbs);
    }
    UNROLLED
    for (int i = 0; i < limbs; i++)
        product[i] = columns[limbs + i];
}
#else
LANE_INLINE void limb_product(word *product, const word *x, const word *y, const limb_field *f, int limbs)
{
    word columns[2 * MOST_LIMBS];
    UNROLLED
    for (int i = 0; i < limbs; i++)
        columns[i] = columns[limbs + i] = word_all(0);
    UNROLLED
    for (int i = 0; i < limbs; i++) {
        add_products(columns + i, x, y[i], 1);
        /* This comes early, as the next row waits for it. */
        const word clearing = clean(word_mul_32(columns[i], f->minus_inverse));
        add_products(columns + i + 1, x + 1, y[i], limbs - 1);
        add_products(columns + i, f->p, clearing, 1);
        columns[i + 1] = word_add(columns[i + 1], word_shift(columns[i], -RADIX_BITS));
        add_products(columns + i + 1, f->p + 1, clearing, limbs - 1);
    }
    UNROLLED
    for (int i = 0; i < limbs; i++)
        product[i] = columns[limbs + i];
}
#endif

LANE_INLINE void limb_field_fill(limb_field *f, const wide_field *field)
{
    word p[MOST_WORDS];
    UNROLLED
    for (int i = 0; i < field->words; i++)
        p[i] = word_all(field->p[i]);
    split(f->p, p, field->words, 0);
    UNROLLED
    for (int i = 0; i < limbs_in(field->words); i++) /* p is odd, so adding one carries nowhere */
        f->minus_p[i] = word_add(clean(~f->p[i]), word_all(i == 0));
    f->minus_inverse = word_all(minus_inverse_of(field) & RADIX_MASK);
    __asm__("" : "+m"(*f)); /* or the compiler rebuilds each constant at each use */
}

/* `in` has the arrays of a, and then those of b. The limbs span more bits than the words, so b is scaled up
 * by the difference. */
LANE_INLINE void read_factors(word *x, word *y, uint64_t *const *in, size_t at, int words)
{
    word whole[MOST_WORDS];
    load_words(whole, in, at, words);
    split(x, whole, words, 0);
    load_words(whole, in + words, at, words);
    split(y, whole, words, limbs_in(words) * RADIX_BITS - 64 * words);
}

LANE_INLINE void write_product(uint64_t *const *out, size_t at, const word *columns, const limb_field *f,
                               int words)
{
    word reduced[MOST_LIMBS], whole[MOST_WORDS];
    reduce_columns(reduced, columns, f, limbs_in(words));
    UNROLLED
    for (int i = 0; i < words; i++)
        whole[i] = bits_from(reduced, limbs_in(words), RADIX_BITS, 64 * i, 64);
    store_words(out, at, whole, words);
}

/* A core cannot overlap the long chains of whole products. So with IFMA each turn reads one pair, multiplies
 * the one before, and writes the one before that. Without it, each step is quicker run over a batch. */
LANE_INLINE void products_in_limbs(const wide_field *field, uint64_t *const *out, uint64_t *const *in,
                                   size_t n)
{
    enum { SLOTS = 8 };
    const int words = field->words, limbs = limbs_in(words);
    const size_t count = n / LANES;
    limb_field f;
    limb_field_fill(&f, field);
    word x[SLOTS][MOST_LIMBS], y[SLOTS][MOST_LIMBS];
#ifdef WIDE_IFMA
    for (size_t k = 0; k < count + 2; k++) {
        const size_t newest = k % SLOTS, middle = (k - 1) % SLOTS, oldest = (k - 2) % SLOTS;
        if (k < count)
            read_factors(x[newest], y[newest], in, k * LANES, words);
        if (k >= 1 && k <= count)
            limb_product(x[middle], x[middle], y[middle], &f, limbs);
        if (k >= 2)
            write_product(out, (k - 2) * LANES, x[oldest], &f, words);
    }
#else
    for (size_t start = 0; start < count; start += SLOTS) {
        const size_t batch = count - start < SLOTS ? count - start : SLOTS;
        for (size_t k = 0; k < batch; k++)
            read_factors(x[k], y[k], in, (start + k) * LANES, words);
        for (size_t k = 0; k < batch; k++)
            limb_product(x[k], x[k], y[k], &f, limbs);
        for (size_t k = 0; k < batch; k++)
            write_product(out, (start + k) * LANES, x[k], &f, words);
    }
#endif
}
