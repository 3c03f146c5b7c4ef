#include "pisa/serialiser/serialise.h"
#include "pisa/serialiser/ports_json.h"
#include "pisa/serialiser/result_json.h"
#include "pisa/serialiser/values.h"
#include "reports/record.h"
#include <math.h>

static json_t *host_json(const outcome *found)
{
    const cpu_facts *host = &found->host;
    json_t *object = json_object();
    set_text(object, "cpu", host->name);
    set_text(object, "core", host->core);
    set_text_if_any(object, "core_kind", host->core_kind);
    set_integer(object, "cpus", host->cpus);
    set_field(object, "virtual", json_boolean(host->virtual_machine));
    set_text_if_any(object, "system", host->system);
    set_field(object, "features", new_strings(host->features));
    json_t *caches = set_field(object, "cache_bytes", json_object());
    set_integer(caches, "L1", host->cache_bytes[0]);
    set_integer(caches, "L2", host->cache_bytes[1]);
    set_integer(caches, "L3", host->cache_bytes[2]);
    set_field(object, "disabled", new_strings(host->disabled));
    if (found->slurm.job)
        set_field(object, "slurm",
                  json_pack("{ssss?ss?}", "job", found->slurm.job, "partition", found->slurm.partition,
                            "node", found->slurm.node));
    double ghz = found->ghz;
    EACH (result, r, found->results)
        ghz = isnan(r->ghz) ? ghz : r->ghz;
    if (!isnan(ghz))
        set_number(object, "ghz", ghz);
    return object;
}

static json_t *break_even_json(break_even point)
{
    static const char *const KINDS[] = {
        [NEVER_AHEAD] = "never ahead", [BREAKS_EVEN] = "between", [STILL_AHEAD] = "beyond"};
    json_t *object = json_object();
    set_text(object, "found", KINDS[point.kind]);
    if (point.kind != NEVER_AHEAD)
        set_number(object, "cycles", point.cycles);
    return object;
}

static json_t *break_even_band_json(const break_even_band *points)
{
    json_t *object = json_object();
    set_field(object, "proxy", break_even_json(points->proxy));
    set_field(object, "cautious", break_even_json(points->cautious));
    return object;
}

static void add_gains(json_t *object, const study *s)
{
    set_field(object, "partial", json_boolean(s->partial));
    set_field(object, "full", speedup_json(&s->full->speedup));
    EACH_VALUE (feature_gain, gain, s->gains) {
        json_t *entry = append_to(object, "gains", json_object());
        set_text(entry, "feature", gain->feature);
        set_field(entry, "alone", band_json(&gain->alone));
        set_field(entry, "last", band_json(&gain->last));
    }
    if (s->smallest) {
        json_t *smallest = set_field(object, "smallest", json_object());
        set_field(smallest, "features", new_strings(s->smallest->features));
        set_field(smallest, "speedup", speedup_json(&s->smallest->speedup));
    }
}

static json_t *chosen_design_json(const result *r)
{
    json_t *object = json_object();
    set_field(object, "design", design_json(r->variant));
    set_field(object, "speedup", speedup_json(&r->speedup));
    return object;
}

static json_t *map_json(const study *s)
{
    json_t *object = json_object();
    set_field(object, "instructions", new_strings(s->mapped));
    set_field(object, "best", chosen_design_json(s->full));
    set_field(object, "cheapest", s->smallest ? chosen_design_json(s->smallest) : NULL);
    EACH_VALUE (map_row, row, s->map_rows)
        set_number(append_to(object, "break_even", break_even_json(row->latency)), "throughput",
                   row->throughput);
    return object;
}

static json_t *study_json(const study *s)
{
    json_t *object = json_object();
    set_integer(object, "number", s->number);
    set_text(object, "kernel", s->kernel);
    set_integer(object, "size", (json_int_t)s->size);
    set_text(object, "over", baseline_name(s->over));
    if (s->gains)
        add_gains(object, s);
    if (s->mapped)
        set_field(object, "map", map_json(s));
    if (s->slowed) {
        set_text(object, "slower", s->slowed);
        json_t *points = set_field(object, "break_even", json_object());
        set_field(points, "latency", break_even_band_json(&s->by_latency));
        set_field(points, "issue", break_even_band_json(&s->by_issue));
    }
    return object;
}

static json_t *errors_json(const error_summary *errors)
{
    json_t *object = json_object();
    set_integer(object, "cases", errors->cases);
    set_integer(object, "inside_band", errors->inside_band);
    set_number(object, "mean_error", errors->mean_error);
    set_number(object, "median_error", errors->median_error);
    set_number(object, "median_band_width", errors->median_band_width);
    set_number(object, "mean_band_width", errors->mean_band_width);
    return object;
}

static json_t *half_json(const half_summary *half)
{
    json_t *object = json_object();
    set_integer(object, "instructions", half->instructions);
    set_field(object, "hardware", errors_json(&half->stated));
    set_field(object, "similar", errors_json(&half->similar));
    set_number(object, "mean_proxy_error", half->similar.mean_proxy_error);
    return object;
}

static json_t *summary_json(const validation_summary *summary)
{
    json_t *object = errors_json(&summary->all);
    if (summary->worst_case) {
        set_number(object, "worst_error", summary->all.worst_error);
        set_text(object, "worst_case", summary->worst_case);
    }
    json_t *groups = set_field(object, "groups", json_object());
    static const char *const NAMES[] = {[GROUP_CAUTIOUS_FORM] = "cautious_form",
                                        [GROUP_PROXY_ONLY] = "near_twin",
                                        [GROUP_REPLAYED] = "replayed"};
    for (case_group group = 0; group < CASE_GROUPS; group++)
        set_field(groups, NAMES[group], errors_json(&summary->groups[group]));
    json_t *halves = set_field(object, "halves", json_object());
    set_field(halves, "developed", half_json(&summary->developed));
    set_field(halves, "kept_back", half_json(&summary->kept_back));
    return object;
}

static json_t *finding_json(const finding *each)
{
    json_t *object = json_object();
    set_text(object, "name", each->name);
    set_text(object, "found", each->found);
    set_text(object, "remedy", each->remedy);
    return object;
}

stored_record *serialise(const outcome *found)
{
    json_t *record = json_object();
    set_integer(record, "schema", RECORD_SCHEMA);
    set_text(record, "command", found->command);
    set_integer(record, "seed", found->seed);
    set_text(record, "date", found->date);
    set_field(record, "arguments", new_strings(found->arguments));
    set_field(record, "host", host_json(found));
    json_t *tools = set_field(record, "tools", json_object());
    set_text(tools, "pisa", PISA_VERSION);
    set_text_if_any(tools, "compiler", found->compiler);
    set_text_if_any(tools, "llvm_mca", found->llvm_mca);

    set_field(record, "results", json_array());
    EACH (result, r, found->results)
        append_to(record, "results", result_json(r));
    if (found->warnings->len)
        set_field(record, "warnings", warnings_json(found->warnings));
    EACH_VALUE (study, each, found->studies)
        append_to(record, "studies", study_json(each));
    EACH_VALUE (pair_facts, each, found->pairs)
        append_to(record, "pairs", pair_json(each));
    EACH_VALUE (finding, each, found->findings)
        append_to(record, "findings", finding_json(each));
    if (found->summary)
        set_field(record, "summary", summary_json(found->summary));
    if (found->model)
        set_field(record, "model", model_json(found->model));
    return record_store(record);
}
