#include "pisa/serialiser/result_json.h"
#include "pisa/serialiser/ports_json.h"
#include "pisa/serialiser/values.h"
#include <inttypes.h>
#include <math.h>

static const char *const STATUSES[] = {
    [RESULT_OK] = "ok",
    [RESULT_STATIC] = "static",
    [RESULT_WRONG] = "wrong-result",
    [RESULT_CONTROL_FLOW] = "control-flow",
    [RESULT_CRASH] = "crash",
    [RESULT_TIMEOUT] = "timeout",
    [RESULT_SKIPPED] = "skipped",
};

static json_t *numbers_json(const GArray *numbers)
{
    json_t *array = json_array();
    EACH_VALUE (double, number, numbers)
        json_array_append_new(array, new_number(*number));
    return array;
}

/* A number gets as many digits as tell it from its neighbours. */
static void set_word(json_t *object, const char *key, uint64_t word, pisa_element numbers)
{
    double number;
    memcpy(&number, &word, sizeof number);
    if (numbers == PISA_WORDS)
        set_textf(object, key, "0x%016" PRIx64, word);
    else
        set_textf(object, key, "%.*g", numbers == PISA_F32 ? 9 : 17, number);
}

static json_t *mismatch_json(const mismatch *m)
{
    json_t *object = json_object();
    set_text(object, "build", m->build);
    set_text(object, "truth", m->truth);
    if (m->what) {
        set_text(object, "what", m->what);
        set_text(object, "expected", m->expected);
        set_text(object, "found", m->found);
        return object;
    }
    set_integer(object, "element", (json_int_t)m->element);
    set_integer(object, "index", (json_int_t)m->index);
    set_integer(object, "output", m->output);
    if (m->numbers != PISA_WORDS)
        set_number(object, "relative_error", m->error);
    for (const shown_word *word = m->words; word < m->words + m->word_count; word++) {
        json_t *entry = append_to(object, word->input ? "inputs" : "outputs", json_object());
        set_textf(entry, "name", "%s[%d][%zu]", word->input ? "in" : "out", word->array, word->index);
        set_word(entry, word->input ? "value" : "expected", word->expected, m->numbers);
        if (!word->input)
            set_word(entry, "found", word->found, m->numbers);
    }
    return object;
}

static void add_program(json_t *object, const result *r)
{
    set_field(object, "size", r->size ? json_integer((json_int_t)r->size) : NULL);
    set_text(object, "unit", r->unit);
    if (r->check.builds)
        set_integer(object, "units", (json_int_t)r->units);
    if (!isnan(r->array_bytes))
        set_number(object, "array_bytes", r->array_bytes);
    set_field(object, "features", new_strings(r->features));
    set_field(object, "extensions", new_strings(r->extensions));
    set_field(object, "flags", new_strings(r->flags));
    json_t *times = set_field(object, "ns_per_unit", json_object());
    const entrant always[] = {ENTRANT_BASELINE, ENTRANT_OWN_BASELINE, ENTRANT_PROXY, ENTRANT_CAUTIOUS};
    for (size_t i = 0; i < G_N_ELEMENTS(always) && !r->rows; i++)
        set_field(times, entrant_name(always[i]), NULL);
}

/* The rest of the run takes as long as it did. */
static double speedup_of_run(double share, double of_functions)
{
    return 1 / (1 - share + share / of_functions);
}

static void add_whole_program(json_t *object, const result *r)
{
    if (r->own_build)
        set_field(object, "own_build", json_true());
    if (r->holders)
        set_field(object, "functions_with_sites", new_strings(r->holders));
    if (r->functions)
        set_field(object, "functions", new_strings(r->functions));
    const band *b = &r->speedup.band;
    const double share = r->share_of_run;
    if (share <= 0 || !b->known)
        return;
    set_number(object, "share_of_run", share);
    json_t *whole = set_field(object, "program_speedup", json_object());
    set_field(
        whole, "estimate",
        estimate_json((estimate){speedup_of_run(share, b->best.value), speedup_of_run(share, b->best.low),
                                 speedup_of_run(share, b->best.high)}));
    set_field(whole, "band", range_json(speedup_of_run(share, b->low), speedup_of_run(share, b->high)));
}

static void add_refusal(json_t *object, const result *r)
{
    set_text_if_any(object, "message", r->message);
    set_text_if_any(object, "failed_build", r->failed_build);
    if (r->status == RESULT_CONTROL_FLOW && r->failed_build)
        set_text(object, "source_line", r->source_line);
    set_text_if_any(object, "last_output", r->last_output);
    set_text_if_any(object, "missing", r->missing);
    if (r->mismatch)
        set_field(object, "mismatch", mismatch_json(r->mismatch));
}

static json_t *check_json(const check_report *check)
{
    json_t *object = json_object();
    set_field(object, "whole_program", json_boolean(check->whole_program));
    set_integer(object, "elements", (json_int_t)check->elements);
    set_field(object, "builds", new_strings(check->builds));
    static const char *const COMPARED[] = {[COMPARED_NOTHING] = "nothing",
                                           [COMPARED_OUTPUT] = "output",
                                           [COMPARED_FILES] = "files",
                                           [COMPARED_BY_COMMAND] = "command"};
    if (check->whole_program)
        set_text(object, "compared", COMPARED[check->compared]);
    if (check->audited)
        set_field(object, "audited", json_true());
    return object;
}

static void add_values(json_t *object, const result *r)
{
    static const char *const KINDS[] = {[STEER_BRANCH] = "branch",
                                        [STEER_ADDRESS] = "address",
                                        [STEER_OPERAND] = "operand",
                                        [STEER_CALL] = "call"};
    if (r->values != VALUES_NOT_AUDITED)
        set_text(object, "values", r->values == VALUES_REPLAYED ? "replayed" : "garbage");
    set_field(object, "steers", json_array());
    EACH_VALUE (steer, each, r->steers) {
        json_t *entry = append_to(object, "steers", json_object());
        set_text(entry, "kind", KINDS[each->kind]);
        set_text(entry, "source_line", each->source_line);
    }
}

static void add_samples(json_t *object, const char *label, const GArray *samples)
{
    set_field(field(object, "samples"), label, numbers_json(samples));
    set_number(field(object, "ns_per_unit"), label, stats_quiet(samples));
}

/* A stand-in that was not timed apart from the padded one, or that from the proxy. */
static bool repeats_samples(const result *r, entrant which)
{
    return which >= ENTRANT_PADDED && which < ENTRANT_DOUBLED_REPLAY &&
           r->samples[which] == r->samples[which == ENTRANT_PADDED ? ENTRANT_PROXY : ENTRANT_PADDED];
}

static void add_times(json_t *object, const result *r)
{
    set_field(object, "samples", json_object());
    const bool swapped = result_faster_sequence(r) == ENTRANT_OTHER_BASELINE;
    for (entrant which = 0; which < TIMED_ENTRANTS; which++) {
        entrant source = which;
        if (swapped && (which == ENTRANT_BASELINE || which == ENTRANT_OTHER_BASELINE))
            source = which == ENTRANT_BASELINE ? ENTRANT_OTHER_BASELINE : ENTRANT_BASELINE;
        if (r->samples[source] && !repeats_samples(r, which))
            add_samples(object, entrant_name(which), r->samples[source]);
    }
    if (r->samples[ENTRANT_PROXY]) {
        set_number(field(object, "ns_per_unit"), "estimate", band_best_time(result_projected(r)));
        set_field(object, "fresh_inputs", json_boolean(r->fresh_inputs));
    }
    if (swapped)
        set_field(object, "baselines_swapped", json_true());
    if (r->ghz_samples)
        set_field(object, "ghz_samples", numbers_json(r->ghz_samples));
    set_number(object, "ghz", r->ghz);
    for (entrant which = 0; which < TIMED_ENTRANTS; which++)
        if (r->own_ghz[which] > 0)
            set_number(field(object, "ghz_by_build") ? field(object, "ghz_by_build")
                                                     : set_field(object, "ghz_by_build", json_object()),
                       entrant_name(which), r->own_ghz[which]);
    if (r->stream_ns > 0)
        set_number(object, "stream_ns_per_unit", r->stream_ns);
    set_field(object, "memory_bound", json_boolean(r->speedup.memory_bound));
}

static void add_validation(json_t *object, const validation *v)
{
    set_text(object, "target", v->pair.target);
    set_field(object, "pair", pair_json(&v->pair));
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
    set_number(object, "band_width", v->error.band_width);
    set_field(object, "inside_band", json_boolean(v->error.inside_band));
    json_t *similar = set_field(object, "similar", json_object());
    set_field(similar, "estimate", estimate_json(v->similar.best));
    set_field(similar, "band", range_json(v->similar.least, v->similar.most));
    set_field(similar, "inside_band", json_boolean(v->similar.inside_band));
}

static void add_variant(json_t *object, const variant_facts *v)
{
    set_integer(object, "study", v->study);
    if (v->same_code_as)
        set_field(object, "same_code_as", new_strings(v->same_code_as));
    if (v->on_map)
        set_field(object, "design", design_json(v));
    if (!v->slowed)
        return;
    static const char *const KINDS[] = {
        [SLOWED_NOT] = "none", [SLOWED_LATENCY] = "latency", [SLOWED_ISSUE] = "issue"};
    json_t *slower = set_field(object, "slower", json_object());
    set_text(slower, "kind", KINDS[v->kind]);
    set_integer(slower, "steps", v->steps);
    set_textf(slower, "label", "%s +%u %s", v->slowed, v->steps,
              KINDS[v->kind == SLOWED_NOT ? SLOWED_LATENCY : v->kind]);
    set_number(slower, "latency", v->added_latency);
    set_number(slower, "issue", v->added_issue);
}

static void add_rows(json_t *object, const GArray *rows)
{
    EACH_VALUE (bench_row, row, rows) {
        add_samples(object, row->label, row->samples);
        json_t *entry = append_to(object, "rows", json_object());
        set_text(entry, "label", row->label);
        set_text(entry, "backend", row->backend);
        set_text(entry, "algorithm", row->algorithm);
        set_field(entry, "projected", json_boolean(row->form));
        set_text(entry, "form", row->form);
        set_field(entry, "ratio", estimate_json(row->ratio));
        if (row->high > 0)
            set_field(entry, "band", range_json(row->low, row->high));
    }
}

static json_t *form_json(const form_figures *figures)
{
    static const char *const MEASURED[SHAPES] = {"latency", "throughput", "same_outputs"};
    static const char *const MODELLED[SHAPES] = {"model_latency", "model_throughput", "model_same_outputs"};
    json_t *object = json_object();
    set_text(object, "assembly", figures->assembly);
    set_field(object, "built", json_boolean(figures->built));
    for (probe_shape shape = 0; shape < SHAPES; shape++) {
        if (!isnan(figures->measured[shape]))
            set_number(object, MEASURED[shape], figures->measured[shape]);
        if (!isnan(figures->modelled[shape]))
            set_number(object, MODELLED[shape], figures->modelled[shape]);
    }
    return object;
}

static void add_instruction(json_t *object, const instruction_facts *facts)
{
    set_text(object, "extension", facts->extension);
    set_text(object, "mnemonic", facts->mnemonic);
    set_text(object, "feature", facts->feature);
    set_field(object, "optional", json_boolean(facts->optional));
    set_field(object, "has_baseline", json_boolean(facts->has_baseline));
    if (facts->asked.unit)
        set_field(object, "hardware", hardware_json(&facts->asked));
    json_t *forms = set_field(object, "forms", json_object());
    for (unsigned i = 0; i < facts->form_count; i++)
        set_field(forms, facts->forms[i].name, form_json(&facts->forms[i]));
}

json_t *result_json(const result *r)
{
    json_t *object = json_object();
    set_text(object, "kernel", r->kernel);
    set_text_if_any(object, "file", r->file);
    set_text(object, "status", STATUSES[r->status]);
    add_refusal(object, r);
    if (r->flags)
        add_program(object, r);
    add_whole_program(object, r);
    json_t *sites = set_field(object, "sites", json_object());
    EACH_VALUE (site_count, each, r->sites)
        set_integer(sites, each->mnemonic, each->count);
    set_field(object, "speedup", speedup_json(&r->speedup));
    EACH_VALUE (assumption, each, r->assumptions)
        append_to(object, "assumptions", assumption_json(each));
    set_field(object, "warnings", warnings_json(r->warnings));
    if (r->check.builds)
        set_field(object, "check", check_json(&r->check));
    if (r->values != VALUES_NOT_AUDITED || r->steers->len > 0)
        add_values(object, r);
    if (!isnan(r->ghz))
        add_times(object, r);
    if (r->validation)
        add_validation(object, r->validation);
    if (r->variant)
        add_variant(object, r->variant);
    if (r->rows)
        add_rows(object, r->rows);
    if (r->instruction)
        add_instruction(object, r->instruction);
    if (r->ports)
        set_field(object, "ports", ports_json(r->ports));
    return object;
}
