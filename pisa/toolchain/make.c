#include "pisa/toolchain/make.h"
#include "pisa/toolchain/assembly/callees.h"
#include "pisa/toolchain/assembly/locate.h"
#include "pisa/toolchain/compile.h"
#include "pisa/toolchain/link.h"
#include "pisa/toolchain/rewriting/clocks.h"
#include "pisa/toolchain/rewriting/tracing.h"
#include "pisa/toolchain/rewriting/twin.h"
#include "pisa/toolchain/rewriting/unwait.h"

bool builds_make(const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_autoptr(GPtrArray) compiled = g_ptr_array_new();
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH (build, b, builds)
        if (!b->timed) {
            if (!b->origin)
                g_ptr_array_add(compiled, b);
            g_ptr_array_add(pending, b);
            g_array_append_val(orders, ((link_order){b, LINK_TIMED, .library = &b->timed}));
        }
    if (pending->len == 0)
        return true;
    if (!builds_compile(compiled, error))
        return false;
    EACH (build, b, pending) {
        if (b->origin)
            twin_derive(b);
        if (!clocks_check_names(b, error) || !build_break_false_waits(b, error))
            return false;
    }
    if (!link_all(orders, error))
        return false;
    EACH (build, b, pending) {
        locate_pieces(b->timed, b->units);
        callees_find(b->units, b->timed);
        b->blocks = blocks_find(b->units);
    }
    return true;
}

bool builds_trace(const GPtrArray *builds, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH (build, b, builds) {
        if (b->traced || b->origin || !g_hash_table_add(seen, b))
            continue;
        if (build_is_projected(b) && !b->steps)
            tracing_find_steps(b);
        g_array_append_val(orders, ((link_order){b, LINK_TRACED, .library = &b->traced}));
    }
    return link_all(orders, error);
}
