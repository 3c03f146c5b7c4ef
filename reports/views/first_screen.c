/* The answer's grounds, in words that need no glossary. */
#include "base/support/text.h"
#include "proxies/extension.h"
#include "reports/views/views.h"
#include <math.h>

/* How far apart a range's ends may be. */
static const double FOR_HIGH_CONFIDENCE = 1.12, FOR_MEDIUM_CONFIDENCE = 1.4;

static const char *limit_of(const json_t *loop)
{
    const char *work = field_text(loop, "bottleneck.work");
    if (field_is(loop, "bottleneck.kind", "port"))
        return *work ? text_intern("the units for %s", work)
                     : text_intern("the ports %s", field_text(loop, "bottleneck.name"));
    if (field_is(loop, "bottleneck.kind", "dispatch"))
        return "how many instructions can start in a cycle";
    if (field_is(loop, "bottleneck.kind", "throughput"))
        return "how often the new instruction can start";
    return text_among(field_text(loop, "bottleneck.kind"), "dependency latency")
               ? "instructions that wait for each other"
               : NULL;
}

static void add_time(block *facts, const char *label, const json_t *result, const char *build,
                     const char *modelled)
{
    const double ns = field_number(field(result, "ns_per_unit"), build);
    const char *limit =
        field_flag(result, "memory_bound") ? "memory" : limit_of(ports_compared_loop(result, modelled));
    if (isfinite(ns))
        table_fact(facts, label, "%s ns per %s%s%s", format_figure(ns), field_text(result, "unit"),
                   limit ? ", limited by " : "", limit ? limit : "");
}

static const char *how_imitated(const json_t *result)
{
    bool all_stated = true, is_beyond = false;
    EACH_JSON (taken, field(result, "assumptions")) {
        all_stated &= field(taken, "hardware") != NULL;
        is_beyond |= field_flag(taken, "hardware.extrapolated");
    }
    if (!all_stated || !field(result, "assumptions"))
        return "it rests on substitutes that were chosen by hand; state the 'hardware' for more";
    if (field_flag(result, "bounds.matched"))
        return "an instruction of this CPU has just those figures, and was timed in its place";
    return is_beyond ? "this CPU has nothing that fast, so the figure is worked out from slower code"
                     : "no instruction of this CPU has those figures, so a quicker and a slower imitation "
                       "were timed";
}

const char *view_confidence(const json_t *result)
{
    const projection p = projection_from_json(field(result, "speedup"));
    const double width = isfinite(p.estimate) ? p.high / p.low : HUGE_VAL;
    const bool is_sure = width < FOR_HIGH_CONFIDENCE && field_flag(result, "bounds.matched") &&
                         !result_is_warned(result, "noisy");
    return is_sure ? "high" : width < FOR_MEDIUM_CONFIDENCE ? "medium" : "low";
}

static const char *describe_confidence(const json_t *result)
{
    const char *level = g_str_equal(view_confidence(result), "low") ? "low, so quote only the range"
                                                                    : view_confidence(result);
    const char *place = field_text(result, "replay.source_line");
    const char *fed =
        field_number(result, "bounds.replay_uses") > 0
            ? text_intern("; true results had to be fed in%s%s, and the cost of that is uncertain",
                          *place ? " at " : "", place)
            : "";
    return text_intern("%s: %s%s", level, how_imitated(result), fed);
}

void view_grounds(document *doc, const json_t *result)
{
    block *facts = table_new(doc, NULL);
    EACH_JSON (taken, field(result, "assumptions"))
        view_assumption(facts, taken, taken_index == 0);
    const char *today = field_text(result, "speedup.over");
    add_time(facts, "today", result, today, today);
    add_time(facts, "projected", result, "estimate", ports_projected_build(result));
    table_fact(facts, "tested", "%s", view_check(result));
    if (!result_is_warned(result, "no-sites"))
        table_fact(facts, "confidence", "%s", describe_confidence(result));
}

static const char *latencies_to_try(const json_t *result)
{
    double longest = 0;
    EACH_JSON (taken, field(result, "assumptions"))
        longest = fmax(longest, field_number(taken, "hardware.latency"));
    return longest > 0 && longest < HARDWARE_MOST_CYCLES - 3
               ? text_intern("%.0f..%.0f", fmax(1, floor(longest / 2)), ceil(longest + 3))
               : NULL;
}

void view_next_steps(document *doc, const json_t *result)
{
    const bool is_one_file = !field_flag(result, "own_build") && !field_flag(result, "check.whole_program");
    const char *latencies = latencies_to_try(result);
    block *steps = table_new(doc, NULL);
    steps->text = "Next, with the same options:";
    const char *file = is_one_file ? text_intern(" %s", field_text(result, "file")) : "";
    table_fact(steps, text_intern("pisa mca%s", file), "which units are busy");
    if (latencies)
        table_fact(steps, text_intern("pisa explore%s --latency %s", file, latencies), "how fast it must be");
    table_fact(steps, text_intern("pisa project%s --verbose", file), "all that was timed");
}

void view_narrower_mqx(document *doc, const json_t *result)
{
    g_autoptr(GPtrArray) extensions = field_strings(result, "extensions");
    if (strings_have(extensions, "mqx") && g_str_has_prefix(field_text(result, "missing"), "avx512"))
        say(doc, BLOCK_TEXT,
            "A CPU with AVX2 can time the 256-bit MQX: include <pisa/mqx256.h>, or give the bundled code '-- "
            "-DLANES_AVX2'.");
}
