#include "pisa/ports.h"
#include "support/text.h"
#include <math.h>

static const double MODEL_TOLERANCE = 0.25;

const llvm_tools *ports_tools(session *s, GError **error)
{
    if (!s->llvm && (s->llvm = llvm_find(s->options->llvm_mca, error)))
        put_text(get(s->record, "tools"), "llvm_mca", s->llvm->version);
    return s->llvm;
}

static char *readable_listing(const json_t *described)
{
    GString *text = g_string_new(NULL);
    EACH_JSON (loop, get(described, "loops")) {
        g_string_append_printf(text, "# LLVM-MCA-BEGIN %s %zu of %s\n", get_text(loop, "kind"),
                               loop_index + 1, get_text(loop, "function"));
        EACH_JSON (row, get(loop, "instructions"))
            if (get(row, "proxy"))
                g_string_append_printf(text, "    %-52s # as %s\n", get_text(row, "text"),
                                       get_text(row, "proxy"));
            else
                g_string_append_printf(text, "    %s\n", get_text(row, "text"));
        g_string_append(text, "# LLVM-MCA-END\n");
    }
    return g_string_free(text, FALSE);
}

bool ports_simulate(session *s, const GPtrArray *builds, const char *stem, json_t *result, GError **error)
{
    if (!simulate(s->llvm, s->options->mcpu, s->options->timeline, builds, result, error))
        return false;
    EACH (code_build, b, builds) {
        /* The result's number keeps apart kernels of one name in different files. */
        const size_t number = json_array_size(get(s->record, "results"));
        g_hash_table_insert(s->files, g_strdup_printf("listings/%zu-%s-%s.s", number, stem, b->name),
                            readable_listing(get(get(result, "ports.builds"), b->name)));
        g_hash_table_insert(s->files, g_strdup_printf("listings/%zu-%s-%s.mca.s", number, stem, b->name),
                            g_strdup(b->input));
    }
    return true;
}

static void warn_of_parked_masks(json_t *result)
{
    const json_t *proxy = json_array_get(get(result, "ports.builds.proxy.loops"), 0);
    const json_t *cautious = json_array_get(get(result, "ports.builds.cautious.loops"), 0);
    if (get_flag(proxy, "parks_a_mask") || get_flag(cautious, "parks_a_mask"))
        put_warning(
            result, "parked-mask",
            "Between iterations the compiler moves a mask out of the mask registers "
            "and back, which adds several cycles to its chain. The band includes them, and hand-written "
            "code would not. '#pragma GCC unroll 8' on the loop thins the moves out.");
}

static void compare_with_measurement(json_t *result)
{
    const char *name;
    json_t *described;
    json_object_foreach (get(result, "ports.builds"), name, described) {
        const double measured = get_number(get(result, "ns_per_unit"), name) * get_number(result, "ghz");
        put_number(described, "measured_cycles_per_unit", measured);
        put(described, "model_differs",
            json_boolean(fabs(get_number(described, "cycles_per_unit") / measured - 1) > MODEL_TOLERANCE));
    }
}

bool ports_of_trial(trial *t, const build_set *set, GError **error)
{
    if (!trial_alive(t))
        return true;
    progress("modelling %s", t->kernel);
    const llvm_tools *tools = ports_tools(t->session, error);
    if (!tools)
        return false;
    g_autoptr(GPtrArray) builds = code_build_list_new();
    const build *three[] = {projection_baseline_build(t, set), set->proxy, set->cautious};
    for (size_t i = 0; i < G_N_ELEMENTS(three); i++) {
        g_autoptr(GPtrArray) functions = trial_functions(t, three[i]);
        g_autoptr(GArray) profile = trial_profile(t, three[i]);
        code_build *b =
            code_build_add(builds, three[i]->mode, tools, three[i]->image, functions, profile, error);
        if (!b)
            return false;
        b->units = profile ? get_number(t->result, "units") : (double)NAN;
    }
    g_autofree char *stem = g_strdup_printf("%s-%zu", t->kernel, t->size);
    if (!ports_simulate(t->session, builds, stem, t->result, error))
        return false;
    warn_of_parked_masks(t->result);
    if (get_flag(t->result, "ports.host_model"))
        compare_with_measurement(t->result);
    return true;
}

bool ports_of_trial_if_possible(trial *t, const build_set *set, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (ports_of_trial(t, set, &cause))
        return true;
    if (cause->code == STATUS_INTERRUPTED) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    if (set->baseline->program->missing) /* the model was all there was to give */
        session_earn(t->session, STATUS_HOST);
    put_warning(t->result, "no-ports", "There is no port summary: %s", cause->message);
    return true;
}

void ports_mark_static(trial *t)
{
    if (trial_alive(t) && !get(t->result, "speedup"))
        put_text(t->result, "status", "static");
}
