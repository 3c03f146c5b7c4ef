#include "pisa/engine/projection.h"
#include "base/binary/demangle.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/check.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/speedup.h"
#include "pisa/engine/timing/timing.h"
#include "pisa/toolchain/marks.h"
#include "proxies/catalog.h"
#include "proxies/checking/lint.h"
#include "base/support/text.h"

static void warn_of_outside_code(result *r, const program *p, const char *path)
{
    WARN(r->warnings, p->tree_files ? WARN_STALE_OBJECT : WARN_OUTSIDE_OBJECT,
         FACT(file, p->tree_files ? mirror_original(&p->fence->files, path) : path));
}

GPtrArray *projection_count_sites(const trial *t, const build *proxy, double *runs)
{
    g_autoptr(GPtrArray) sites = profile_sites(t, proxy, runs);
    GPtrArray *used = g_ptr_array_new();
    EACH (site, each, sites) {
        result_count_site(t->result, each->mnemonic);
        const instruction *proposed = catalog_find_intrinsic(proxy->program->extensions, each->intrinsic);
        if (proposed && !g_ptr_array_find(used, proposed, NULL))
            g_ptr_array_add(used, (void *)proposed);
    }
    if (proxy->program->has_main && !t->result->holders)
        t->result->holders = profile_holders(t, proxy);
    g_autoptr(GPtrArray) outside = marked_files(proxy->timed, proxy->program->link_arguments);
    EACH (char, path, outside)
        warn_of_outside_code(t->result, proxy->program, path);
    return used;
}

void projection_judge_sites(const trial *t, const GPtrArray *used, double runs)
{
    GArray *warnings = t->result->warnings;
    const bool none_ran = runs == 0 && trial_alive(t); /* a refused kernel may not have been counted */
    EACH (instruction, proposed, used)
        lint_instruction(proposed, warnings);
    if (used->len && none_ran)
        WARN(warnings, WARN_SITES_NEVER_RUN, FACT(kernel, t->result->kernel),
             FACT(inputs, t->emulation->program->has_main ? "arguments" : "sizes"));
    else if (none_ran)
        WARN(warnings, WARN_NO_SITES, FACT(kernel, t->result->kernel));
}

/* Flags can say one thing and the compiler do another, so this looks at the instructions. */
static void warn_of_wider_baseline(result *r, const build *baseline)
{
    const program *p = baseline->program;
    const char *function = build_function_needing(baseline, "avx512");
    if (function && p->extensions->len > 0 && !p->tree_files &&
        !text_among("avx512f", extensions_need(p->extensions)))
        WARN(r->warnings, WARN_WIDER_BASELINE, FACT(function, symbol_shown_name(function)));
}

static bool audit_set(trial *t, const build_set *set, GError **error)
{
    const char *missing = set->baseline->program->missing;
    if (missing && trial_alive(t)) {
        t->result->missing = text_keep(missing);
        WARN(t->result->warnings, WARN_NOT_AUDITED, FACT(feature, missing));
    }
    g_autoptr(GPtrArray) builds = g_ptr_array_new();
    g_ptr_array_add(builds, set->baseline);
    projected_list(&set->projected, builds);
    if (set->other_baseline)
        g_ptr_array_add(builds, set->other_baseline);
    return missing || trial_audit(t, builds, error);
}

bool projection_run(trial *t, const build_set *set, bool timed, GError **error)
{
    if (set->baseline->warnings)
        WARN(t->result->warnings, WARN_COMPILER,
             FACT(output, text_intern("%.2000s", set->baseline->warnings)));
    warn_of_wider_baseline(t->result, set->baseline);
    g_autoptr(GPtrArray) contenders = build_set_baselines(set, t);
    if (!trial_check(t, contenders, error) || !audit_set(t, set, error))
        return false;
    double runs;
    g_autoptr(GPtrArray) used = projection_count_sites(t, set->projected.of[STAND_IN_PROXY], &runs);
    projection_judge_sites(t, used, runs);
    if (!timed || set->baseline->program->missing)
        return true;
    projected_enter(t, &set->projected, contenders);
    if (!trial_time(t, contenders, error))
        return false;
    if (trial_alive(t)) {
        projected_take(t, &set->projected, contenders, t->result);
        speedup_compute(t->result);
        speedup_judge(t->result, used);
    }
    return true;
}
