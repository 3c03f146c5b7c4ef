#include "base/support/text.h"
#include "reports/views/views.h"
#include <math.h>

/* For an estimate, and for the top of a band: a smaller gain is lost in the method's error. */
static const double WORTH_HAVING = 1.02, MIGHT_HELP = 1.1;

static const char *name_of(const json_t *result)
{
    return field_joined(result, "features", ", ");
}

static bool would_help(const json_t *result)
{
    const projection p = projection_from_json(field(result, "speedup"));
    return field(result, "speedup") && (isfinite(p.estimate) ? p.estimate : p.low) > WORTH_HAVING;
}

static const char *describe_limit(const json_t *today)
{
    double outside = 0;
    EACH_JSON (cost, field(today, "profile"))
        outside += *field_text(cost, "function") ? 0 : field_number(cost, "share");
    if (outside > 0.5)
        return text_intern(
            "It spends %.0f%% of its time in libraries that pisa did not build, and in the system.",
            100 * outside);
    const double instructions = field_number(today, "instructions");
    const double pace = instructions / (field_number(today, "cycles") * (1 - outside));
    const double moves = field_number(today, "memory_moves") / instructions,
                 branches = field_number(today, "branches") / instructions;
    const char *cause =
        pace < 1 ? "it mostly waits: for memory, a slow instruction, or after a branch that was guessed wrong"
        : moves + branches > 0.5 ? "it mostly moves data and branches, which no arithmetic saves"
                                 : "its arithmetic has no chain that one instruction would shorten, or that "
                                   "is hidden by other work";
    return text_intern(
        "It runs %.2g instructions a cycle, of which %.0f%% are loads and stores and %.0f%% branches. So %s.",
        pace, 100 * moves, 100 * branches, cause);
}

static void view_answer(document *doc, const json_t *record)
{
    const json_t *today = field(record, "today"), *best = json_array_get(field(record, "results"), 0);
    if (would_help(best)) {
        say(doc, BLOCK_ANSWER, "One instruction for %s would make %s about %s as fast.",
            field_text(best, "formula"), field_text(today, "kernel"), format_speedup(field(best, "speedup")));
        return;
    }
    EACH_JSON (result, field(record, "results"))
        if (field_number(result, "speedup.band.high") > MIGHT_HELP) {
            say(doc, BLOCK_ANSWER, "pisa cannot tell whether %s would help %s: its band is too wide.",
                name_of(result), field_text(today, "kernel"));
            say(doc, BLOCK_TEXT, "Timing the busiest function alone, with --function, may narrow it.");
            return;
        }
    say(doc, BLOCK_ANSWER, "No instruction that pisa tried would help %s.", field_text(today, "kernel"));
    say(doc, BLOCK_TEXT, "%s", describe_limit(today));
}

static void view_ranking(document *doc, const json_t *record)
{
    block *table = speedup_table_new(doc, record, "instruction|computes", ">instructions saved");
    EACH_JSON (result, field(record, "results")) {
        table_row(table);
        table_text(table, name_of(result));
        table_text(table, field_text(result, "formula"));
        if (field(result, "speedup")) {
            view_speedup_cells(table, record, field(result, "speedup"));
        } else {
            table_text(table, field_text(result, "status"));
            table_text(table, "-");
        }
        table_cell(table, "%.0f%%", 100 * field_number(result, "saved_instructions"));
    }
    block *facts = table_new(doc, NULL);
    EACH_JSON (result, field(record, "results"))
        if (json_array_size(field(result, "assumptions")) > 0)
            view_assumption(facts, json_array_get(field(result, "assumptions"), 0), result_index == 0);
    EACH_JSON (result, field(record, "results"))
        if (*field_text(result, "exists"))
            table_fact(facts, "exists", "x86 has %s: %s", name_of(result), field_text(result, "exists"));
    say(doc, BLOCK_TEXT,
        "Each was timed alone, with registers as they were allocated for today's code. The hardware is a "
        "guess: "
        "-o DIR writes suggested.yaml, in which to change it, for 'pisa project' and 'pisa explore'.");
}

static void view_details(document *doc, const json_t *record)
{
    g_autoptr(GArray) bands = VALUES_NEW(band_row);
    EACH_JSON (result, field(record, "results"))
        band_rows_add(bands, name_of(result), record, field(result, "speedup"));
    chart_bands(doc, "Projected speedup of each suggestion", "speedup over today's code", bands, 1);
    EACH_JSON (result, doc->full ? field(record, "results") : NULL) {
        say(doc, BLOCK_HEADING, "%s", name_of(result));
        say(doc, BLOCK_CODE, "%s", field_text(result, "replaces"));
        view_sequences(doc, result);
        view_profile(doc, field(result, "profile"), true);
    }
}

void view_suggest(document *doc, const json_t *record)
{
    const json_t *today = field(record, "today");
    if (today) {
        view_heading(doc, record, field_text(today, "kernel"), field_text(today, "file"));
        view_answer(doc, record);
        view_profile(doc, field(today, "profile"), false);
        if (json_array_size(field(record, "results")) > 0)
            view_ranking(doc, record);
    }
    view_problems(doc, record);
    if (today)
        view_details(doc, record);
}
