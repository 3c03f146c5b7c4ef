/* Products by a twiddle with IFMA, in 22 multiplies.
 *
 * A twiddle w is stored once for each limb i, as w 2^(52 (i + 1)) mod q. The limbs of y times those sum to
 * yw 2^52, and one Montgomery step removes the 2^52.
 *
 * The multiple of q that clears the lowest column comes straight from y, so that column is never summed, and
 * its carry of 0 to 3 is not known. But the twiddles and q are stored four times as large. The product is
 * then a multiple of four, and rounding up to one supplies the carry. */
#pragma once
#include "ifma_field.h"

struct twiddle {
    uint64_t limb[LIMBS][LIMBS]; /* 4v, where v < q and 4v = w 2^(52 (i + 1)) mod q */
    uint64_t clearing[LIMBS];    /* -v / q mod 2^52 */
};

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    const mod128_ring *ring = source->ring;
    twiddle *const to = (twiddle *)table + index;
    for (int i = 0; i < LIMBS; i++) {
        const mod128_t shifted = mod128_times(ring, w, source->radix[i]);
        const mod128_t fourfold = shifted + (-(uint64_t)shifted * ring->inverse & 3) * ring->barrett.q;
        for (int j = 0; j < LIMBS; j++)
            to->limb[i][j] = limb_of(fourfold, j);
        to->clearing[i] = -(uint64_t)(fourfold / 4) * ring->inverse & LIMB_MASK;
    }
}

/* y has had its carries made. */
LANE_INLINE number factor_times(number y, const twiddle *w, const field *f)
{
    const word zero = word_all(0), three = word_all(3);
    word clearing = zero, columns[LIMBS + 1] = {zero, three, zero, zero};
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        clearing = _mm512_madd52lo_epu64(clearing, y.limb[i], word_all(w->clearing[i]));
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + j, y.limb[i], word_all(w->limb[i][j]), i + j == 2 * LIMBS - 2);
    }
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        multiply_into(columns + j, clearing, f->four_q.limb[j], false);
    columns[1] &= ~three;
    return number_of_columns(columns + 1);
}
