/* Linked code, with what must be known of its registers before any of it is replaced. */
#pragma once
#include "pisa/toolchain/assembly/blocks.h"
#include "pisa/toolchain/matching/match.h"

typedef struct {
    const image *linked;
    const GArray *blocks;
    GArray *live_out;  /* of register_set, by block */
    GArray *functions; /* of function_use, by block */
} survey;

/* It borrows both. Unless the blocks are `all` that the program has, any function may be called from others.
 */
survey *survey_new(const GPtrArray *units, const GArray *blocks, const image *linked, bool all);
void survey_free(survey *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(survey, survey_free)

static inline const basic_block *survey_block(const survey *s, unsigned index)
{
    return &g_array_index(s->blocks, basic_block, index);
}

static inline register_set survey_live_out(const survey *s, unsigned index)
{
    return g_array_index(s->live_out, register_set, index);
}

/* Fills in the `spare` and the `vector_bits` of a match in that block. */
void survey_find_room(const survey *s, unsigned block, match *m);
