/* What was checked of one result, and how it was timed. */
#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static const char *describe_sites(const json_t *result)
{
    g_autoptr(GPtrArray) parts = strings_new();
    const char *mnemonic;
    json_t *count;
    json_object_foreach (field(result, "sites"), mnemonic, count)
        strings_addf(parts, "%lld × %s", json_integer_value(count), mnemonic);
    return parts->len ? strings_join(parts, ", ") : "none";
}

/* "decides a branch at k.c:7 and 2 more lines", or NULL if there is none of that kind. */
static const char *describe_steers(const json_t *steers, const char *kind, const char *role)
{
    const json_t *first = NULL;
    unsigned count = 0;
    EACH_JSON (steer, steers)
        if (field_is(steer, "kind", kind) && count++ == 0)
            first = steer;
    if (!first)
        return NULL;
    const char *more = count > 1 ? text_intern(" and %u more line%s", count - 1, count > 2 ? "s" : "") : "";
    return text_intern("%s%s%s%s", role, field(first, "source_line") ? " at " : "",
                       field_text(first, "source_line"), more);
}

const char *view_values(const json_t *result)
{
    static const char *const ROLES[][2] = {{"branch", "decides a branch"},
                                           {"address", "decides an address"},
                                           {"operand", "reaches an instruction whose time varies"},
                                           {"call", "reaches code that pisa did not build"}};
    if (!field_is(result, "values", "replayed") && field(result, "forced_branches"))
        return "garbage; it decides only branches that always go one way, and those were made to";
    if (!field_is(result, "values", "replayed"))
        return "garbage, which steered no branch, address, operand or call in the audit";
    g_autoptr(GPtrArray) reasons = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(ROLES); i++) {
        const char *reason = describe_steers(field(result, "steers"), ROLES[i][0], ROLES[i][1]);
        if (reason)
            strings_add(reasons, reason);
    }
    return reasons->len ? text_intern("replayed, since a result %s", strings_join(reasons, "; it also "))
                        : "replayed, though no result was seen to steer";
}

const char *view_hardware(const json_t *hardware)
{
    const double longest = field_number(hardware, "latency"),
                 shortest = field_number(hardware, "shortest_latency");
    const double throughput = field_number(hardware, "throughput");
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s unit, ", field_text(hardware, "unit"));
    if (shortest < longest)
        g_string_append_printf(text, "latency %g to %g, ", shortest, longest);
    else if (isfinite(longest))
        g_string_append_printf(text, "latency %g, ", longest);
    g_string_append_printf(text, "throughput %.3g (cycles between uses)", throughput);
    if (field_number(hardware, "uops") > 1)
        g_string_append_printf(text, ", %.0f operations", field_number(hardware, "uops"));
    return text_keep(text->str);
}

void view_assumption(block *facts, const json_t *taken, bool first)
{
    const char *label = first ? "assuming" : "", *mnemonic = field_text(taken, "mnemonic");
    if (field(taken, "hardware"))
        table_fact(facts, label, "%s: %s", mnemonic, view_hardware(field(taken, "hardware")));
    else
        table_fact(facts, label, "%s: as quick as the instructions written for it under 'proxy'%s", mnemonic,
                   field_flag(taken, "glued") ? ", but every output waits for every input" : "");
}

void view_all_assumptions(document *doc, const GPtrArray *results)
{
    g_autoptr(GPtrArray) shown = strings_new();
    block *facts = NULL;
    EACH (json_t, result, results)
        EACH_JSON (taken, field(result, "assumptions")) {
            const char *said =
                text_intern("%s %s", field_text(taken, "mnemonic"), view_hardware(field(taken, "hardware")));
            if (strings_have(shown, said))
                continue;
            facts = facts ? facts : table_new(doc, NULL);
            view_assumption(facts, taken, shown->len == 0);
            strings_add(shown, said);
        }
}

static const char *describe_comparison(const json_t *result)
{
    if (field_is(result, "check.compared", "nothing"))
        return "only the exit status: no output was left to compare";
    if (field_is(result, "check.compared", "files"))
        return "the files written and the exit status are the same with the proposal";
    if (field_is(result, "check.compared", "command"))
        return "--check passes with and without the proposal, and the exit status is the same";
    return "output and exit status are the same with the proposal";
}

static const char *describe_holders(const json_t *result)
{
    enum { MOST_SHOWN = 6 };
    g_autoptr(GPtrArray) names = field_strings(result, "functions_with_sites");
    if (names->len > MOST_SHOWN) {
        g_ptr_array_set_size(names, MOST_SHOWN);
        strings_add(names, "and others");
    }
    return strings_join(names, ", ");
}

static void view_whole_program(block *facts, const json_t *result)
{
    const char *holders = describe_holders(result);
    if (*holders)
        table_fact(facts, "in", "%s%s", holders,
                   field(result, "functions") ? "" : "; --function times one alone");
    if (field(result, "gate"))
        table_fact(facts, "native", "%s ms a run; the baseline has the same output, status and time",
                   format_figure(field_number(result, "gate.native_ns") / 1e6));
    if (field_integer(result, "threads") > 1)
        table_fact(facts, "threads", "%d, with any forked children", (int)field_integer(result, "threads"));
    if (field_flag(result, "paced"))
        table_fact(facts, "clock", "it chooses how much to do by that, so each run gets the same readings");
    if (field_flag(result, "own_build"))
        table_fact(facts, "flags", "the project's own, and then %s", field_joined(result, "flags", " "));
}

static void view_clocks(block *facts, const json_t *result)
{
    double least = HUGE_VAL, most = 0;
    const char *build;
    json_t *ghz;
    json_object_foreach (field(result, "ghz_by_build"), build, ghz) {
        least = fmin(least, json_number_value(ghz));
        most = fmax(most, json_number_value(ghz));
    }
    if (most == 0)
        return;
    /* The build that differs may be a further stand-in, whose clock is not recorded. */
    const char *cause = most - least < 0.01 ? "a stand-in changes the clock"
                                            : text_intern("the builds run at %.2f to %.2f GHz", least, most);
    table_fact(facts, "clocks", "%s, so each build was timed in long turns, at its own clock", cause);
}

const char *view_check(const json_t *result)
{
    g_autoptr(GPtrArray) builds = field_strings(result, "check.builds");
    if (field_flag(result, "check.whole_program"))
        return describe_comparison(result);
    return text_intern("%s elements %s", format_count(field_number(result, "check.elements")),
                       strings_have(builds, "reference") ? "agree with the reference"
                                                         : "are the same with the proposal (no reference)");
}

static void view_imitations(block *facts, const json_t *result)
{
    EACH_JSON (taken, field(result, "assumptions"))
        table_fact(facts, taken_index == 0 ? "stand-ins" : "", "%s: %s%s%s", field_text(taken, "mnemonic"),
                   field_text(taken, "stand_in"),
                   field_flag(taken, "hardware.extrapolated") ? " (extrapolated)" : "",
                   field_is(taken, "hardware.parts", "modelled") ? " (from the model's parts)" : "");
}

void view_facts(document *doc, const json_t *result)
{
    const char *values = view_values(result);
    block *facts = table_new(doc, NULL);
    table_fact(facts, "sites", "%s", describe_sites(result));
    view_whole_program(facts, result);
    view_imitations(facts, result);
    if (field(result, "values") && json_object_size(field(result, "sites")) > 0)
        table_fact(facts, "values", "%s", values);
    if (field(result, "replay.source_line"))
        table_fact(facts, "replay", "%.0f true values for %.0f uses, most often at %s",
                   field_number(result, "replay.runs"), field_number(result, "replay.uses"),
                   field_text(result, "replay.source_line"));
    view_clocks(facts, result);
    if (field_flag(result, "fresh_inputs"))
        table_fact(facts, "inputs", "fresh for each call, since its work may depend on them");
}
