#include "reports/studies.h"
#include "base/support/text.h"
#include "reports/format.h"
#include "reports/record.h"
#include "reports/study_summary.h"

static json_t *summary_of(json_t *record)
{
    return field(record, "summary") ? field(record, "summary") : set_field(record, "summary", json_object());
}

static json_t *add_workload(json_t *record, const char *name, const json_t *run)
{
    json_t *entry = append_to(record, "workloads", json_object());
    set_text(entry, "name", name);
    set_text(entry, "cpu", field_text(run, "host.cpu"));
    set_text(entry, "compiler", field_text(run, "tools.compiler"));
    return entry;
}

/* Until the sweep's own figures are known, a design is known by its place in that. */
void studies_name_workload(stored_record *record, const char *name, const char *failure)
{
    json_t *entry = add_workload(record->json, name, record->json);
    json_int_t place = 0, last_study = 0;
    if (failure)
        set_text(entry, "failure", failure);
    EACH_JSON (result, field(record->json, "results")) {
        const json_int_t number = field_integer(result, "study");
        const json_t *study = json_array_get(field(record->json, "studies"), (size_t)number - 1);
        place = number == last_study ? place + 1 : 0;
        last_study = number;
        set_text(result, "workload", name);
        if (field(result, "design"))
            set_field(result, "sweep",
                      json_pack("{sssI}", "instruction", field_joined(study, "map.instructions", ""),
                                "design", place));
        json_object_del(result, "study");
    }
    json_object_del(record->json, "studies");
}

void studies_add_set(stored_record *record, const GPtrArray *features)
{
    set_field(append_to(summary_of(record->json), "geomean", json_object()), "features",
              new_strings(features));
}

static json_t *all_features(const json_t *record)
{
    json_t *largest = NULL;
    EACH_JSON (set, field(record, "summary.geomean"))
        if (json_array_size(field(set, "features")) > json_array_size(largest))
            largest = field(set, "features");
    return largest;
}

void studies_add_sweep(stored_record *record, const char *mnemonic, const GArray *latencies,
                       const GArray *throughputs)
{
    const unsigned columns = MAX(1, latencies->len);
    for (unsigned i = 0; i < columns * MAX(1, throughputs->len); i++) {
        json_t *entry = append_to(summary_of(record->json), "sweeps", json_object());
        json_t *sweep =
            set_field(entry, "sweep", json_pack("{sssI}", "instruction", mnemonic, "design", (json_int_t)i));
        set_field(entry, "features", json_incref(all_features(record->json)));
        if (latencies->len > 0)
            set_number(sweep, "latency", g_array_index(latencies, double, i % columns));
        if (throughputs->len > 0)
            set_number(sweep, "throughput", g_array_index(throughputs, double, i / columns));
    }
}

static void complete_sweep(const json_t *record, json_t *result)
{
    EACH_JSON (column, field(result, "sweep") ? field(record, "summary.sweeps") : NULL)
        if (json_equal(field(column, "sweep.instruction"), field(result, "sweep.instruction")) &&
            json_equal(field(column, "sweep.design"), field(result, "sweep.design"))) {
            set_field(result, "sweep", json_incref(field(column, "sweep")));
            set_field(result, "features", json_incref(field(column, "features")));
        }
}

/* The host and the tools are those of the first workload that was timed. */
void studies_join(stored_record *record, const stored_record *part)
{
    if (!field(record->json, "host.ghz") && field(part->json, "host.ghz")) {
        set_field(record->json, "host", json_incref(field(part->json, "host")));
        set_field(record->json, "tools", json_incref(field(part->json, "tools")));
    }
    EACH_JSON (workload, field(part->json, "workloads"))
        append_to(record->json, "workloads", json_incref(workload));
    EACH_JSON (result, field(part->json, "results"))
        complete_sweep(record->json, append_to(record->json, "results", json_copy(result)));
}

/* ---- From the records of separate runs ---- */

static bool is_cell(const json_t *result)
{
    return !field(result, "design") && !field(result, "slower") &&
           json_array_size(field(result, "features")) > 0;
}

/* A tree is known by the program that it makes. */
static const char *program_of(const json_t *result)
{
    return text_intern("%s\n%s\n%s\n%g", field_text(result, "workload"), field_text(result, "file"),
                       field_text(result, "kernel"), field_number(result, "size"));
}

static bool are_of_different_programs(const json_t *runs)
{
    g_autoptr(GHashTable) cells = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) kernels = g_hash_table_new(NULL, NULL);
    EACH_JSON (run, runs) {
        if (!text_among(field_text(run, "command"), "project explore study") || field(run, "runs"))
            return false;
        EACH_JSON (result, field(run, "results")) {
            const char *cell =
                text_intern("%s\n%s", program_of(result), field_joined(result, "features", ","));
            if (is_cell(result) && !g_hash_table_add(cells, (void *)cell))
                return false;
            if (is_cell(result))
                g_hash_table_add(kernels, (void *)text_intern("%s\n%s\n%s", field_text(result, "workload"),
                                                              field_text(result, "file"),
                                                              field_text(result, "kernel")));
        }
    }
    return json_array_size(runs) > 1 && g_hash_table_size(kernels) > 1;
}

static const char *name_for(const json_t *run, const json_t *result, const GPtrArray *taken)
{
    bool has_others = false;
    EACH_JSON (other, field(run, "results"))
        has_others |= program_of(other) != program_of(result);
    const char *label = field_text(run, "label"), *own = field_text(result, "workload");
    const char *name = *own         ? own
                       : has_others ? text_intern("%s: %s, n = %s", label, field_text(result, "kernel"),
                                                  format_size(field_number(result, "size")))
                                    : label;
    return strings_have(taken, name) ? text_intern("%s (%s, %u)", name, label, taken->len + 1)
                                     : text_keep(name);
}

static void add_set_once(json_t *record, json_t *features)
{
    EACH_JSON (set, field(record, "summary.geomean"))
        if (json_equal(field(set, "features"), features))
            return;
    set_field(append_to(summary_of(record), "geomean", json_object()), "features", json_incref(features));
}

void studies_from_runs(stored_record *record)
{
    json_t *json = record->json;
    if (!are_of_different_programs(field(json, "runs")))
        return;
    g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) taken = strings_new();
    EACH_JSON (run, field(json, "runs")) {
        EACH_JSON (workload, field(run, "workloads"))
            if (field(workload, "failure"))
                append_to(json, "workloads", json_incref(workload));
        EACH_JSON (result, field(run, "results")) {
            if (!is_cell(result))
                continue;
            if (!g_hash_table_contains(names, program_of(result))) {
                const char *name = name_for(run, result, taken);
                strings_add(taken, name);
                g_hash_table_insert(names, (void *)program_of(result), (void *)name);
                add_workload(json, name, run);
            }
            json_t *cell = append_to(json, "results", json_copy(result));
            json_object_del(cell, "ports");
            set_text(cell, "workload", g_hash_table_lookup(names, program_of(result)));
            add_set_once(json, field(cell, "features"));
        }
    }
    studies_sum_up(record);
}
