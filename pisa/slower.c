#include "pisa/slower.h"
#include "pisa/probe.h"
#include "pisa/variants.h"
#include "proxies/catalog.h"
#include "proxies/slowdown.h"
#include "support/files.h"
#include "support/text.h"
#include <math.h>

static const unsigned STEPS[] = {1, 2, 4, 8, 16};
static const char *const KINDS[] = {[SLOWER_LATENCY] = "latency", [SLOWER_ISSUE] = "issue"};

/* The first instruction of that mnemonic that has a site, with its description. */
static const instruction *find_target(const trial *t, const build_set *set, const description **owner,
                                      GError **error)
{
    const char *wanted = t->session->options->slower;
    g_autoptr(GPtrArray) names = strings_new();
    EACH (description, extension, set->proxy->program->extensions)
        EACH (instruction, proposed, extension->instructions) {
            if (!strings_have(set->proxy->map.intrinsics, proposed->name))
                continue;
            *owner = extension;
            if (g_str_equal(proposed->mnemonic, wanted))
                return proposed;
            strings_add_once(names, proposed->mnemonic);
        }
    g_autofree char *hint = text_suggest(wanted, names);
    error_set(error, STATUS_INPUT, "--slower: %s uses no '%s' with these features. %s",
              set->proxy->program->path, wanted, hint);
    return NULL;
}

/* A variant whose builds see a slowed copy of the description in place of the real one. */
static bool add_slowed(const trial *t, const build_set *set, const description *owner, slowdown kind,
                       unsigned steps, GPtrArray *variants, GPtrArray *copies, GError **error)
{
    const program *p = set->proxy->program;
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    description *copy = description_load(owner->path, error);
    if (!copy)
        return false;
    g_ptr_array_add(copies, copy);
    g_ptr_array_add(one, copy);
    g_autofree char *headers = scratch_path("slower");
    if (!slow_down(copy, t->session->options->slower, kind, steps, error) ||
        !catalog_write_headers(one, headers, error))
        return false;
    build *proxy = build_add(set->list, p, "proxy", p->features),
          *cautious = build_add(set->list, p, "cautious", p->features);
    strings_addf(proxy->flags, "-I%s", headers);
    strings_addf(cautious->flags, "-I%s", headers);
    json_t *slower = put(variant_add(variants, t, proxy, cautious)->result, "slower", json_object());
    put_text(slower, "kind", steps ? KINDS[kind] : "none");
    put_integer(slower, "steps", steps);
    put_textf(slower, "label", "%s +%u %s", t->session->options->slower, steps, KINDS[kind]);
    return true;
}

/* Measures what each variant's steps add to the proxy. The first has none. */
static bool measure_steps(const trial *t, const instruction *target, const GPtrArray *variants,
                          const GPtrArray *copies, GError **error)
{
    g_autoptr(GPtrArray) probes = probe_list_new();
    EACH (description, copy, copies) {
        g_autoptr(GPtrArray) one = g_ptr_array_new();
        g_ptr_array_add(one, copy);
        const instruction *slowed = catalog_find_intrinsic(one, target->name);
        probe_add(probes, slowed, slowed->proxy.text);
    }
    if (!probes_measure(t->session, copies->pdata[0], probes, error))
        return false;
    const json_t *base = ((probe *)probes->pdata[0])->figures;
    for (unsigned i = 0; i < variants->len; i++) {
        const json_t *figures = ((probe *)probes->pdata[i])->figures;
        json_t *slower = get(((variant *)variants->pdata[i])->result, "slower");
        put_number(slower, "latency", get_number(figures, "latency") - get_number(base, "latency"));
        put_number(slower, "issue", get_number(figures, "throughput") - get_number(base, "throughput"));
    }
    return true;
}

json_t *slower_break_even(const double *cycles, const double *speedups, size_t count)
{
    size_t i = 0;
    while (i < count && speedups[i] > 1)
        i++;
    if (i == 0)
        return json_pack("{ss}", "found", "never ahead");
    /* Time, not speedup, grows evenly with the cycles added. */
    const double share = i == count ? 0 : (1 - 1 / speedups[i - 1]) / (1 / speedups[i] - 1 / speedups[i - 1]);
    return json_pack("{ssso}", "found", i == count ? "beyond" : "between", "cycles",
                     new_number(cycles[i - 1] + (i == count ? 0 : share * (cycles[i] - cycles[i - 1]))));
}

static json_t *break_even(const GPtrArray *variants, const char *kind, const char *form)
{
    double cycles[G_N_ELEMENTS(STEPS) + 1], speedups[G_N_ELEMENTS(STEPS) + 1];
    size_t count = 0;
    EACH (variant, v, variants)
        if (get(v->result, "speedup") &&
            (text_is(v->result, "slower.kind", kind) || text_is(v->result, "slower.kind", "none"))) {
            cycles[count] = get_number(get(v->result, "slower"), kind);
            speedups[count++] = get_number(get(get(v->result, "speedup"), form), "value");
        }
    return slower_break_even(cycles, speedups, count);
}

bool slower_explore(trial *t, const build_set *set, GError **error)
{
    const description *owner = NULL;
    const instruction *target = find_target(t, set, &owner, error);
    g_autoptr(GPtrArray) audited = g_ptr_array_new();
    g_ptr_array_add(audited, set->proxy);
    if (!target || !trial_audit(t, audited, error))
        return false;
    g_autoptr(json_t) sites = trial_sites(t, set->proxy, NULL, NULL);
    if (trial_alive(t) && !get(sites, target->mnemonic))
        session_refuse(t->session, t->result, "skipped", STATUS_DONE, "%s does not use %s.", t->kernel,
                       target->mnemonic);
    if (!trial_alive(t))
        return true;
    g_autoptr(GPtrArray) variants = variant_list_new();
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func((GDestroyNotify)description_free);
    if (!add_slowed(t, set, owner, SLOWER_LATENCY, 0, variants, copies, error))
        return false;
    for (slowdown kind = SLOWER_LATENCY; kind <= SLOWER_ISSUE; kind++)
        for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++)
            if (!add_slowed(t, set, owner, kind, STEPS[i], variants, copies, error))
                return false;
    if (!builds_make(set->list, error) || !measure_steps(t, target, variants, copies, error) ||
        !variants_run(t, set, variants, error))
        return false;
    const bool timed = get(((variant *)variants->pdata[0])->result, "speedup");
    if (!timed) {
        json_object_update(t->result, ((variant *)variants->pdata[0])->result);
        return true;
    }
    json_t *study = variants_record(t, variants), *points = put(study, "break_even", json_object());
    put_text(study, "slower", target->mnemonic);
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++)
        put(points, KINDS[i],
            json_pack("{soso}", "proxy", break_even(variants, KINDS[i], "proxy"), "cautious",
                      break_even(variants, KINDS[i], "cautious")));
    return true;
}
