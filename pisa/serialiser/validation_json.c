#include "pisa/serialiser/serialise.h"
#include "pisa/serialiser/values.h"

static json_t *pair_json(const pair_facts *facts)
{
    json_t *object = json_object();
    set_text(object, "target", facts->target);
    set_text(object, "intrinsic", facts->intrinsic);
    set_text(object, "extension", facts->extension);
    set_text(object, "real", facts->real);
    set_text(object, "proxy", facts->proxy);
    set_text(object, "cautious", facts->cautious);
    set_text(object, "unit", facts->unit);
    set_text(object, "half", pair_half_name(facts->half));
    set_text(object, "mirror_of", facts->mirror_of);
    set_field(object, "counts", json_boolean(!facts->repeats));
    set_text(object, "missing", facts->missing);
    return object;
}

static void add_validation(json_t *object, const validation_case *v)
{
    set_text(object, "target", v->pair.target);
    set_field(object, "pair", pair_json(&v->pair));
    set_field(object, "repadded", json_boolean(v->repadded));
    set_number(object, "share", v->share);
    static const char *const BOUNDS[] = {[WORKLOAD_THROUGHPUT] = "throughput",
                                         [WORKLOAD_LATENCY] = "latency",
                                         [WORKLOAD_MEMORY] = "memory",
                                         [WORKLOAD_STEERED] = NULL};
    set_text_if_any(object, "bound", BOUNDS[v->workload]);
    if (v->paper)
        set_field(
            object, "paper",
            json_pack("{sssfsf}", "form", v->paper->form, "intel", v->paper->intel, "amd", v->paper->amd));
    if (!v->measured)
        return;
    json_t *errors = set_field(object, "error_percent", json_object());
    set_field(errors, "proxy", estimate_json(v->error.proxy));
    set_field(errors, "cautious", estimate_json(v->error.cautious));
    set_field(errors, "estimate", estimate_json(v->error.best));
    set_field(errors, "band", range_json(v->error.least, v->error.most));
    set_field(object, "noise_percent", estimate_json(v->error.noise));
    set_field(object, "only_bounds", json_boolean(v->error.only_bounds));
    set_text_if_any(object, "unfair", v->result->unfair);
    set_number(object, "band_width", v->error.band_width);
    set_field(object, "inside_band", json_boolean(v->error.inside_band));
    json_t *similar = set_field(object, "similar", json_object());
    set_field(similar, "estimate", estimate_json(v->similar.best));
    set_field(similar, "band", range_json(v->similar.least, v->similar.most));
    set_field(similar, "inside_band", json_boolean(v->similar.inside_band));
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
    json_t *methods = set_field(object, "methods", json_object());
    set_field(methods, "matched", errors_json(&summary->methods[METHOD_MATCHED]));
    set_field(methods, "padded", errors_json(&summary->methods[METHOD_PADDED]));
    set_field(methods, "replayed", errors_json(&summary->methods[METHOD_REPLAYED]));
    set_field(methods, "unfair", errors_json(&summary->methods[METHOD_UNFAIR]));
    json_t *halves = set_field(object, "halves", json_object());
    set_field(halves, "developed", half_json(&summary->halves[HALF_DEVELOPED]));
    set_field(halves, "kept_back", half_json(&summary->halves[HALF_KEPT_BACK]));
    set_field(halves, "new", half_json(&summary->halves[HALF_NEW]));
    return object;
}

stored_record *serialise_validation(const outcome *found, const validation_report *report)
{
    stored_record *record = serialise(found);
    EACH_VALUE (pair_facts, each, report->pairs)
        append_to(record->json, "pairs", pair_json(each));
    EACH_VALUE (validation_case, each, report->cases)
        add_validation(entry_of(record, found, each->result), each);
    if (report->cases->len > 0)
        set_field(record->json, "summary", summary_json(&report->summary));
    return record;
}
