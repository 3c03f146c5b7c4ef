#include "pisa/engine/blueprint.h"
#include "pisa/engine/timing/loop_times.h"
#include "proxies/catalog.h"
#include "proxies/hardware/shell.h"
#include "proxies/hardware/waits.h"
#include "proxies/template.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "base/x86/host/target.h"

const char *extensions_need(const GPtrArray *extensions)
{
    EACH (description, extension, extensions)
        if (x86_includes_avx512(extension->requires))
            return "avx512f avx512dq";
    return "avx2";
}

blueprint *blueprint_new(const GPtrArray *extensions, const char *cc, modeller *m)
{
    blueprint *b = g_new(blueprint, 1);
    *b = (blueprint){{extensions, cpu_has},    cc, m, false, gauge_new(), LIST_NEW(design_free),
                     scratch_path("stand-ins")};
    EACH (description, extension, extensions)
        b->modelled |= cpu_first_missing(extension->requires) != NULL;
    if (b->modelled)
        b->brief.has =
            text_among("avx512f", extensions_need(extensions)) ? x86_avx512_model_has : x86_avx2_model_has;
    return b;
}

void blueprint_free(blueprint *b)
{
    gauge_free(b->gauge);
    g_ptr_array_unref(b->designs);
    g_free(b->headers);
    g_free(b);
}

static bool has_untried(const gauge *g)
{
    return g->loops->len > 0 && !((gauge_loop *)g->loops->pdata[g->loops->len - 1])->tried;
}

static bool time_loops(gauge *g, void *cc, GError **error)
{
    return loops_time(g, cc, true, NULL, error);
}

static bool model_loops(blueprint *b, GError **error)
{
    if (!has_untried(b->gauge))
        return true;
    g_autoptr(port_report) names =
        loops_model(b->gauge, b->modeller, extensions_need(b->brief.extensions), error);
    if (!names)
        g_prefix_error(error,
                       "%s: this CPU cannot run its stand-ins, so they are built from llvm-mca's model, but ",
                       ((description *)b->brief.extensions->pdata[0])->path);
    return names != NULL;
}

static bool learn_figures(blueprint *b, GError **error)
{
    for (int round = 0; round < DESIGN_ROUNDS; round++) {
        design_ask(b->gauge, &b->brief);
        if (b->modelled ? !model_loops(b, error) : !time_loops(b->gauge, (void *)b->cc, error))
            return false;
    }
    return b->modelled || waits_find(b->gauge, b->brief.extensions, b->cc, time_loops, (void *)b->cc, error);
}

const design *blueprint_add(blueprint *b, GError **error)
{
    design *added = learn_figures(b, error) ? design_new(b->gauge, &b->brief, error) : NULL;
    if (added)
        g_ptr_array_add(b->designs, added);
    return added;
}

bool blueprint_finish(blueprint *b, GError **error)
{
    return (b->designs->len == 0 || shells_make(b->designs, b->cc, error)) &&
           catalog_write_headers(b->brief.extensions, b->headers, error);
}

static bool lacks_a_proxy(const description *extension)
{
    EACH (instruction, proposed, extension->instructions)
        if (!proposed->proxy.text)
            return true;
    return false;
}

blueprint *blueprint_make(const GPtrArray *extensions, const char *cc, modeller *m, bool always,
                          GError **error)
{
    g_autoptr(blueprint) b = blueprint_new(extensions, cc, m);
    bool wanted = always || !b->modelled;
    EACH (description, extension, extensions)
        wanted |= lacks_a_proxy(extension);
    return (!wanted || blueprint_add(b, error)) && blueprint_finish(b, error) ? g_steal_pointer(&b) : NULL;
}

bool blueprint_fill_proxies(const GPtrArray *extensions, const char *cc, modeller *m, GError **error)
{
    EACH (description, extension, extensions) {
        if (!lacks_a_proxy(extension))
            continue;
        g_autoptr(GPtrArray) one = g_ptr_array_new();
        g_ptr_array_add(one, extension);
        g_autoptr(blueprint) b = blueprint_make(one, cc, m, true, error);
        if (!b)
            return false;
    }
    return true;
}

assumption blueprint_assumption(const blueprint *b, const built_instruction *built)
{
    const instruction *proposed = built->proposed;
    g_autoptr(GPtrArray) statements = template_statements(built->text[STAND_IN_PADDED]);
    assumption taken = {text_keep(proposed->mnemonic), strings_join(statements, "; ")};
    if (!built->from_hardware) {
        taken.glued = !g_str_equal(built->text[STAND_IN_PADDED], proposed->proxy.text);
        return taken;
    }
    taken.unit = x86_unit_name(built->asked.on);
    taken.shortest_latency = demand_shortest(&built->asked);
    taken.longest_latency = demand_longest(&built->asked);
    taken.throughput = built->asked.throughput;
    taken.uops = built->asked.uops;
    taken.extrapolated = built->extrapolated;
    taken.modelled = b->modelled;
    return taken;
}
