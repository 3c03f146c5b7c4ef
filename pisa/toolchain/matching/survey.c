#include "pisa/toolchain/matching/survey.h"
#include "pisa/toolchain/assembly/liveness.h"

typedef struct {
    register_set written;
    unsigned vector_bits;
} function_use;

static GArray *uses_of(const GArray *blocks)
{
    GArray *uses = VALUES_NEW(function_use);
    const basic_block *all = (const void *)blocks->data;
    for (unsigned first = 0, end = 0; first < blocks->len; first = end) {
        function_use use = {0};
        for (; end < blocks->len && blocks_share_function(&all[first], &all[end]); end++)
            EACH_PIECE (p, &all[end]) {
                use.written |= piece_ending(all[end].unit, p)->writes;
                use.vector_bits = MAX(use.vector_bits, piece_ending(all[end].unit, p)->vector_bits);
            }
        while (uses->len < end)
            g_array_append_val(uses, use);
    }
    return uses;
}

survey *survey_new(const GPtrArray *units, const GArray *blocks, const image *linked, bool all)
{
    g_autoptr(GArray) edges = block_edges_find(units, blocks);
    survey *s = g_new(survey, 1);
    *s = (survey){linked, blocks, liveness_find(blocks, edges, all), uses_of(blocks)};
    return s;
}

void survey_free(survey *s)
{
    g_array_unref(s->live_out);
    g_array_unref(s->functions);
    g_free(s);
}

/* A compiler lets callers rely on any register that a function of its own leaves alone. */
void survey_find_room(const survey *s, unsigned block, match *m)
{
    const function_use *use = &g_array_index(s->functions, function_use, block);
    const register_set by_convention = survey_block(s, block)->unit->by_hand ? ~X86_KEPT_BY_CALLEES : 0;
    m->spare = (use->written | by_convention) & ~REGISTER(X86_RSP);
    m->vector_bits = use->vector_bits;
}
