#include "pisa/toolchain/make.h"
#include "pisa/toolchain/assembly/callees.h"
#include "pisa/toolchain/assembly/locate.h"
#include "pisa/toolchain/compile.h"
#include "pisa/toolchain/link.h"
#include "pisa/toolchain/matching/substitute.h"
#include "proxies/catalog.h"
#include "pisa/toolchain/rewriting/clocks.h"
#include "pisa/toolchain/rewriting/tracing.h"
#include "pisa/toolchain/rewriting/twin.h"
#include "pisa/toolchain/rewriting/unwait.h"

static bool link_and_locate(const GPtrArray *builds, GError **error)
{
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH (build, b, builds) {
        EACH (unit, u, b->units)
            EACH_VALUE (unit_site, each, u->sites)
                each->proposed = catalog_find_intrinsic(b->program->extensions, each->record->intrinsic);
        g_array_append_val(orders, ((link_order){b, LINK_TIMED, .library = &b->timed}));
    }
    if (!link_all(orders, error))
        return false;
    EACH (build, b, builds) {
        locate_pieces(b->timed, b->units);
        callees_find(b->units, b->timed);
        b->blocks = blocks_find(b->units);
    }
    return true;
}

static const char *digest_of(const build *b)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
    EACH (unit, u, b->units)
        EACH (statement, s, u->statements)
            g_checksum_update(sum, (const void *)s->text, (gssize)strlen(s->text) + 1);
    return text_keep(g_checksum_get_string(sum));
}

/* Without edits, all of a program's builds are compiled to the same text, which is then linked only once. */
static const build *plain_like(const build *b, GError **error)
{
    GHashTable *known = b->program->plain_builds;
    const char *digest = digest_of(b);
    if (g_hash_table_contains(known, digest))
        return ((const GPtrArray *)g_hash_table_lookup(known, digest))->pdata[0];
    g_autoptr(GPtrArray) one = build_list_new();
    build *plain = build_add(one, b->program, MODE_BASELINE, b->program->features);
    EACH (unit, u, b->units) {
        g_autoptr(rewrite) r = rewrite_new(u);
        g_autofree char *text = rewrite_text_with_marks(r);
        g_ptr_array_add(plain->units, unit_parse_at(text, u->home));
    }
    if (!link_and_locate(one, error))
        return NULL;
    g_hash_table_insert(known, (void *)digest, g_steal_pointer(&one));
    return plain;
}

bool builds_make(const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_autoptr(GPtrArray) compiled = g_ptr_array_new();
    EACH (build, b, builds)
        if (!b->timed) {
            if (!b->origin)
                g_ptr_array_add(compiled, b);
            g_ptr_array_add(pending, b);
        }
    if (pending->len == 0)
        return true;
    if (!builds_compile(compiled, error))
        return false;
    EACH (build, b, pending) {
        if (b->origin)
            twin_derive(b);
        if (!clocks_check_names(b, error) || (!b->origin && !build_substitute(b, plain_like, error)) ||
            !build_break_false_waits(b, error))
            return false;
    }
    return link_and_locate(pending, error);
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
