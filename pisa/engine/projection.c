#include "pisa/engine/projection.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/check.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/costs.h"
#include "pisa/engine/matches.h"
#include "pisa/engine/speedup.h"
#include "pisa/engine/timing/timing.h"
#include "pisa/toolchain/marks.h"
#include "proxies/catalog.h"
#include "proxies/checking/lint.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"

static void refuse_outside_code(const trial *t, const program *p, const char *path)
{
    trial_refuse_unfair(
        t, NULL,
        text_intern(
            "%s uses an extension's header, but was built outside pisa, so it would keep its baselines "
            "in every build. %s",
            p->own_build ? mirror_original(&p->fence->files, path) : path,
            p->own_build ? "Have --build make it afresh, with $CC and $CXX."
                         : "Name its sources in its place, or use --build."));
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
    matches_report(t, proxy);
    if (proxy->program->has_main && !t->result->holders)
        t->result->holders = profile_holders(t, proxy);
    g_autoptr(GPtrArray) outside = marked_files(proxy->timed, proxy->program->link_arguments);
    EACH (char, path, outside)
        refuse_outside_code(t, proxy->program, path);
    return used;
}

static void judge_legacy_sse(const trial *t, const instruction *proposed, const form *code)
{
    const char *legacy = lint_legacy_sse(proposed, code);
    if (legacy && !cpu_is_amd())
        trial_refuse_unfair(
            t, NULL,
            text_intern("a stand-in of %s has '%s', an SSE instruction, among wider vectors. "
                        "This CPU may stall at each, as the real instruction would not. Write "
                        "one that starts with v, or give only 'hardware'.",
                        proposed->mnemonic, legacy));
}

void projection_judge_sites(const trial *t, const GPtrArray *used, double runs)
{
    GArray *warnings = t->result->warnings;
    const bool none_ran = runs == 0 && trial_alive(t); /* a refused kernel may not have been counted */
    EACH (instruction, proposed, used) {
        lint_instruction(proposed, warnings);
        judge_legacy_sse(t, proposed, &proposed->proxy);
        judge_legacy_sse(t, proposed, &proposed->cautious);
    }
    if (used->len && none_ran)
        WARN(warnings, WARN_SITES_NEVER_RUN, FACT(kernel, t->result->kernel),
             FACT(inputs, t->emulation->program->has_main ? "arguments" : "sizes"));
    else if (none_ran)
        WARN(warnings, WARN_NO_SITES, FACT(kernel, t->result->kernel));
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
    g_autoptr(GPtrArray) contenders = build_set_baselines(set, t);
    if (!trial_gate(t, set->checked_baseline, error) || !trial_check(t, contenders, error) ||
        !audit_set(t, set, error))
        return false;
    double runs;
    g_autoptr(GPtrArray) used = projection_count_sites(t, set->projected.of[STAND_IN_PROXY], &runs);
    projection_judge_sites(t, used, runs);
    if (!timed || set->baseline->program->missing)
        return true;
    if (set->baseline->program->has_main && !costs_find(t, set->baseline, error))
        return false;
    projected_enter(t, &set->projected, contenders);
    t->projected = &set->projected;
    if (!trial_time(t, contenders, error))
        return false;
    if (trial_alive(t) && t->result->functions && !set->baseline->program->tools->options->features &&
        runs > 0 && 2 * runs < (double)t->uses) {
        WARN(t->result->warnings, WARN_USES_ELSEWHERE, FACT(percent, 100 * runs / (double)t->uses),
             FACT(function, t->result->kernel));
        t->result->share_of_run = 0;
    }
    if (trial_alive(t)) {
        projected_take(t, &set->projected, contenders, t->result);
        speedup_compute(t->result);
        speedup_judge(t->result, used);
        costs_project(t, t->result->costs, set->projected.of[STAND_IN_PROXY], t->result);
    }
    return true;
}
