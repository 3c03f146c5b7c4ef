#include "pisa/serialiser/values.h"
#include "base/support/text.h"
#include <inttypes.h>
#include <math.h>

static const char *const STATUSES[] = {
    [RESULT_OK] = "ok",
    [RESULT_STATIC] = "static",
    [RESULT_WRONG] = "wrong-result",
    [RESULT_CONTROL_FLOW] = "control-flow",
    [RESULT_UNFAIR] = "unfair",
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
        set_text(object, key, text_intern("0x%016" PRIx64, word));
    else
        set_text(object, key, text_intern("%.*g", numbers == PISA_F32 ? 9 : 17, number));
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
        set_text(entry, "name",
                 text_intern("%s[%d][%zu]", word->input ? "in" : "out", word->array, word->index));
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
    for (size_t i = 0; i < G_N_ELEMENTS(always); i++)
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
    if (r->native_ns > 0) {
        json_t *gate = set_field(object, "gate", json_object());
        set_number(gate, "native_ns", r->native_ns);
        set_number(gate, "baseline_ns", r->gate_ns);
    }
    if (r->lanes > 0)
        set_integer(object, "threads", r->lanes);
    if (r->paced)
        set_field(object, "paced", json_true());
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
    if (!b->only_bounds)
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
    if (r->status == RESULT_UNFAIR || (r->status == RESULT_CONTROL_FLOW && r->failed_build))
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
    if (r->values == VALUES_REPLAYED && r->replay.uses > 0) {
        json_t *replay = set_field(object, "replay", json_object());
        set_number(replay, "runs", r->replay.runs);
        set_number(replay, "uses", r->replay.uses);
        set_text(replay, "source_line", r->replay.line);
    }
    if (r->replay.forced > 0)
        set_integer(object, "forced_branches", r->replay.forced);
    set_field(object, "steers", json_array());
    EACH_VALUE (steer, each, r->steers) {
        json_t *entry = append_to(object, "steers", json_object());
        set_text(entry, "kind", KINDS[each->kind]);
        set_text(entry, "source_line", each->source_line);
    }
}

void result_json_add_samples(json_t *object, const char *label, const GArray *samples)
{
    set_field(field(object, "samples"), label, numbers_json(samples));
    set_number(field(object, "ns_per_unit"), label, stats_quiet(samples));
}

/* A stand-in that was not timed apart from the one that it falls back on. */
static bool repeats_samples(const result *r, entrant which)
{
    const entrant usual = which == ENTRANT_PADDED                    ? ENTRANT_PROXY
                          : which == entrant_of(STAND_IN_OTHER_LEAN) ? entrant_of(STAND_IN_LEAN)
                                                                     : ENTRANT_PADDED;
    return which >= ENTRANT_PADDED && which < ENTRANT_DOUBLED_REPLAY &&
           r->samples[which] == r->samples[usual];
}

/* With the samples, this is all that the estimate and the band are made from. */
static json_t *bounds_json(projected_samples times)
{
    static const char *const SLOW_ENDS[] = {
        [SLOW_END_EITHER] = "either", [SLOW_END_CAUTIOUS] = "cautious", [SLOW_END_PADDED] = "whole"};
    const time_bounds found = bounds_of(times);
    json_t *object = json_object();
    set_field(object, "matched", json_boolean(times.terms.matched));
    set_field(object, "unit_is_idle", json_boolean(times.terms.unit_is_idle));
    set_number(object, "lower", found.lower);
    set_number(object, "upper", found.upper);
    set_number(object, "chain", times.terms.chain);
    set_number(object, "throughput", times.terms.throughput);
    set_number(object, "lean_chain", times.terms.lean_chain);
    set_number(object, "whole_chain", times.terms.padded_chain);
    set_field(object, "whole_borrows", json_boolean(times.terms.whole_borrows));
    set_field(object, "only_late", json_boolean(times.terms.only_late));
    set_number(object, "quicker_design", times.terms.quicker);
    set_number(object, "replay_uses", times.terms.load.uses);
    set_number(object, "replay_at_stake", times.terms.load.at_stake);
    set_field(object, "marked_serves", json_boolean(times.terms.marked_serves));
    set_text(object, "slow_end", SLOW_ENDS[times.terms.slow_end]);
    json_t *doubts = set_field(object, "doubts", json_object());
    set_number(doubts, "unlearnt_today", times.terms.doubts.unlearnt_today);
    set_number(doubts, "unlearnt", times.terms.doubts.unlearnt);
    set_number(doubts, "calls_today", times.terms.doubts.calls_today);
    set_number(doubts, "borrowed", times.terms.doubts.borrowed);
    set_number(doubts, "parked", times.terms.doubts.parked);
    set_number(doubts, "misplaced_today", times.terms.doubts.misplaced_today);
    set_number(doubts, "misplaced", times.terms.doubts.misplaced);
    set_number(doubts, "overlap", times.terms.doubts.overlap);
    set_number(doubts, "overlapped", times.terms.doubts.overlapped);
    set_number(doubts, "disturbance", times.terms.doubts.disturbance);
    return object;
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
            result_json_add_samples(object, entrant_name(which), r->samples[source]);
    }
    if (r->samples[ENTRANT_PROXY]) {
        const time_bounds found = bounds_of(result_projected(r));
        if (!found.capped)
            set_number(field(object, "ns_per_unit"), "estimate", found.best);
        set_field(object, "bounds", bounds_json(result_projected(r)));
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

/* A time with replay in it, or one that only leads to the estimate, is no time that a machine would take. */
static void describe_builds(json_t *object, const result *r)
{
    for (entrant which = 0; which < TIMED_ENTRANTS; which++) {
        const char *name = entrant_name(which);
        const bool projected = which >= ENTRANT_PROXY && which < ENTRANT_REAL;
        const bool scales = projected ? which <= ENTRANT_CAUTIOUS && r->values != VALUES_REPLAYED
                                      : which != ENTRANT_OTHER_BASELINE;
        if (field(field(object, "ns_per_unit"), name) || field(field(object, "ports.builds"), name))
            record_describe_build(object, name, (build_traits){projected, scales});
    }
    if (field(object, "ns_per_unit.estimate") || field(object, "ports.builds.estimate"))
        record_describe_build(object, "estimate", (build_traits){true, true});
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
    result_json_add_found_code(object, r);
    set_field(object, "speedup", speedup_json(&r->speedup));
    EACH_VALUE (assumption, each, r->assumptions)
        append_to(object, "assumptions", assumption_json(each));
    set_field(object, "warnings", json_array());
    record_add_warnings(object, r->warnings);
    if (r->check.builds)
        set_field(object, "check", check_json(&r->check));
    if (r->values != VALUES_NOT_AUDITED || r->steers->len > 0)
        add_values(object, r);
    if (!isnan(r->ghz))
        add_times(object, r);
    if (r->ports)
        set_field(object, "ports", ports_json(r->ports));
    describe_builds(object, r);
    return object;
}
