#include "pisa/toolchain/rewriting/later.h"
#include "base/x86/host/cpu.h"
#include "pisa/toolchain/assembly/liveness.h"

static const piece *own_piece(const basic_block *block, unsigned ordinal)
{
    const piece *p = block_piece(block, block->first);
    while (p->site >= 0 || ordinal-- > 0)
        p++;
    return p;
}

/* To replace less of a vector would clear the rest. A function's cold part may have values from the other. */
static unsigned widest_vector(const unit *u, const char *function, GHashTable *known)
{
    unsigned bits = GPOINTER_TO_UINT(g_hash_table_lookup(known, function));
    if (bits)
        return bits;
    const size_t stem = strcspn(function, ".");
    EACH_VALUE (piece, p, u->pieces)
        if (p->linked && strncmp(p->function, function, stem) == 0)
            bits = MAX(bits, piece_ending(u, p)->vector_bits);
    g_hash_table_insert(known, (void *)function, GUINT_TO_POINTER(bits = MAX(bits, 128)));
    return bits;
}

static void point_clear(void *data)
{
    g_array_unref(((later_point *)data)->operands);
}

GArray *later_points(const build *b, const GArray *places, const GArray *live_out)
{
    GArray *points = VALUES_NEW(later_point);
    g_array_set_clear_func(points, point_clear);
    g_autoptr(GHashTable) widths = g_hash_table_new(NULL, NULL);
    const unit *last_unit = NULL;
    EACH_VALUE (later_replay, place, places) {
        const basic_block *block = build_block(b, place->block);
        const piece *p = own_piece(block, place->ordinal);
        const later_point point = {place->block, p, VALUES_NEW(site_operand),
                                   liveness_before(b->blocks, live_out, place->block, p) & X86_FLAGS};
        if (block->unit != last_unit) /* two units may each have a function of one name */
            g_hash_table_remove_all(widths);
        last_unit = block->unit;
        for (register_set left = place->registers; left; left &= left - 1) {
            const int number = __builtin_ctzll(left);
            const unsigned bits = number < X86_FIRST_VECTOR ? 64
                                  : number < X86_FIRST_MASK ? widest_vector(block->unit, p->function, widths)
                                  : cpu_has("avx512bw")     ? 64
                                                            : 16;
            g_array_append_val(point.operands, ((site_operand){true, bits, x86_register_name(number, bits)}));
        }
        g_array_append_val(points, point);
    }
    return points;
}
