#include "pisa/toolchain/matching/survey.h"
#include "pisa/toolchain/assembly/liveness.h"

typedef struct {
    register_set spare;
    unsigned vector_bits;
} function_use;

/* A compiler lets a caller rely on any register that a function in the same file leaves alone. Gives, by
 * unit, those that some caller may rely on. */
static GHashTable *registers_relied_on(const GArray *blocks, const GArray *live_out)
{
    GHashTable *relied_on = g_hash_table_new(NULL, NULL);
    const basic_block *all = (const void *)blocks->data;
    for (unsigned i = 0; i + 1 < blocks->len; i++) {
        const piece *last = block_piece(&all[i], all[i].last);
        if (piece_ending(all[i].unit, last)->flow != FLOW_CALL || last->callee.kind != CALLEE_BUILT ||
            !blocks_share_function(&all[i], &all[i + 1]))
            continue;
        const register_set after = liveness_before(blocks, live_out, i + 1, last + 1);
        g_hash_table_insert(
            relied_on, (void *)all[i].unit,
            GSIZE_TO_POINTER(GPOINTER_TO_SIZE(g_hash_table_lookup(relied_on, all[i].unit)) | after));
    }
    return relied_on;
}

static GArray *uses_of(const GArray *blocks, const GArray *live_out)
{
    GArray *uses = VALUES_NEW(function_use);
    g_autoptr(GHashTable) relied_on = registers_relied_on(blocks, live_out);
    const basic_block *all = (const void *)blocks->data;
    for (unsigned first = 0, end = 0; first < blocks->len; first = end) {
        const unit *u = all[first].unit;
        function_use use = {~X86_KEPT_BY_CALLEES &
                            ~(u->by_hand ? 0 : GPOINTER_TO_SIZE(g_hash_table_lookup(relied_on, u)))};
        for (; end < blocks->len && blocks_share_function(&all[first], &all[end]); end++)
            EACH_PIECE (p, &all[end]) {
                use.spare |= piece_ending(all[end].unit, p)->writes;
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
    GArray *live_out = liveness_find(blocks, edges, all);
    *s = (survey){linked, blocks, live_out, uses_of(blocks, live_out)};
    return s;
}

void survey_free(survey *s)
{
    g_array_unref(s->live_out);
    g_array_unref(s->functions);
    g_free(s);
}

void survey_find_room(const survey *s, unsigned block, match *m)
{
    const function_use *use = &g_array_index(s->functions, function_use, block);
    m->block = survey_block(s, block);
    m->spare = use->spare & ~REGISTER(X86_RSP);
    m->vector_bits = use->vector_bits;
}
