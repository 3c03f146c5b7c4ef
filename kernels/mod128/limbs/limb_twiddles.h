/* Products by a twiddle on 28-bit limbs, for limbs.h.
 *
 * A twiddle w is stored once for each limb i, as w 2^(28 (i + 1)) mod q. The limbs of y times those sum to
 * yw 2^28, and one Montgomery step removes the 2^28. */
#pragma once
#include "limb_field.h"

struct twiddle {
    stored_limb limb[LIMBS][LIMBS];
};

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    for (int i = 0; i < LIMBS; i++) {
        const mod128_t shifted = mod128_times(source->ring, w, source->radix[i]);
        for (int j = 0; j < LIMBS; j++)
            ((twiddle *)table)[index].limb[i][j] = limb_of(shifted, j);
    }
}

/* y has had its carries made. */
LANE_INLINE number factor_times(number y, const twiddle *w, const field *f)
{
    __asm__ volatile("" : "+r"(w)); /* or the compiler keeps all 25 limbs for its next use, on the stack */
    word columns[LIMBS + 1];
    start_columns(columns, LIMBS + 1, 1);
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + j, y.limb[i], limb_all(w->limb[i][j]), false);
    }
    montgomery_step(columns, f);
    return number_of_columns(columns + 1);
}
