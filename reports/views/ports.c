/* Port pressure: a summary of the builds, then each loop's instructions against the ports. */
#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

enum { MAX_PORT_COLUMNS = 10, TIMELINE_WIDTH = 44, ROWS_ON_A_PAGE = 300, LOOPS_ON_A_PAGE = 3 };
static const double IDLE = 0.005, WORTH_A_LISTING = 0.05;

static const json_t *loops_of(const json_t *result, const char *build)
{
    return field(field(field(result, "ports.builds"), build), "loops");
}

const char *ports_projected_build(const json_t *result)
{
    return loops_of(result, "estimate") ? "estimate" : "proxy";
}

const json_t *ports_compared_loop(const json_t *result, const char *build)
{
    const json_t *focus = json_array_get(loops_of(result, ports_projected_build(result)), 0);
    EACH_JSON (loop, loops_of(result, build))
        if (json_equal(field(loop, "function"), field(focus, "function")) &&
            json_equal(field(loop, "depth"), field(focus, "depth")))
            return loop;
    return json_array_get(loops_of(result, build), 0);
}

static size_t count_instructions(const json_t *loop)
{
    return json_array_size(field(loop, "instructions")) +
           (size_t)field_integer(loop, "instructions_not_listed");
}

/* The stand-ins' own builds are detail. */
static bool is_shown(const document *doc, const json_t *result, const char *build)
{
    return doc->verbose || !loops_of(result, "estimate") || !text_among(build, "proxy cautious");
}

const char *ports_model_name(const json_t *ports)
{
    const char *other = field_text(ports, "stands_in_for");
    return text_intern("llvm-mca %.*s, %s model%s%s", (int)strcspn(field_text(ports, "llvm_mca"), "."),
                       field_text(ports, "llvm_mca"), field_text(ports, "model"),
                       *other ? " standing in for " : "", other);
}

static const char *bound_by(const json_t *loop)
{
    const char *name = field_text(loop, "bottleneck.name"), *work = field_text(loop, "bottleneck.work");
    return *work ? text_intern("%s (%s)", name, work) : name;
}

void view_ports_summary(document *doc, const json_t *result)
{
    if (!field(result, "ports"))
        return;
    say(doc, BLOCK_TEXT, "Bottleneck: %s → %s (%s). Details: pisa mca %s",
        bound_by(ports_compared_loop(result, "baseline")),
        bound_by(ports_compared_loop(result, ports_projected_build(result))),
        ports_model_name(field(result, "ports")),
        field(result, "own_build") ? "with the same options" : field_text(result, "file"));
}

/* A resource's column. With `grouping` 1 its units share one; with 2, so do numbered ports like ALU0 and
 * ALU1, except those that run vector arithmetic. */
static const char *column_of(const char *resource, const char *prefix, int grouping)
{
    g_autofree char *name = g_strdup(resource + (g_str_has_prefix(resource, prefix) ? strlen(prefix) : 0));
    if (g_str_has_prefix(name, "Port"))
        memmove(name + 1, name + 4, strlen(name + 4) + 1);
    if (grouping >= 1)
        *strchrnul(name, '.') = '\0';
    if (grouping >= 2 && *name != 'P' && !g_str_has_prefix(name, "FP"))
        name[strcspn(name, G_CSET_DIGITS)] = '\0';
    return text_keep(name);
}

static json_t *by_column(const json_t *pressure, const char *prefix, int grouping)
{
    json_t *sums = json_object(), *load;
    const char *resource;
    json_object_foreach ((json_t *)pressure, resource, load) {
        const char *column = column_of(resource, prefix, grouping);
        if (json_number_value(load) >= IDLE)
            set_number(sums, column,
                       json_number_value(json_object_get(sums, column)) + json_number_value(load));
    }
    return sums;
}

static const char *format_load(double load)
{
    if (load < IDLE)
        return "";
    return load < 0.995 ? text_intern(".%02.0f", load * 100) : text_intern("%.*f", load < 9.95, load);
}

static void view_listing(document *doc, const json_t *loop, const char *prefix, const char *caption)
{
    int grouping = 0;
    g_autoptr(json_t) totals = by_column(field(loop, "pressure"), prefix, grouping);
    while (grouping < 2 && json_object_size(totals) > MAX_PORT_COLUMNS) {
        json_decref(totals);
        totals = by_column(field(loop, "pressure"), prefix, ++grouping);
    }
    block *table = table_new(doc, "");
    table->dense = true;
    table->text = text_keep(caption);
    const char *column;
    json_t *total;
    json_object_foreach (totals, column, total)
        table_column(table, column, 'r');
    table_column(table, "instruction", 'l');
    const size_t listed = MIN(json_array_size(field(loop, "instructions")),
                              doc->full && !doc->verbose ? ROWS_ON_A_PAGE : G_MAXSIZE);
    for (size_t i = 0; i < listed; i++) {
        const json_t *line = json_array_get(field(loop, "instructions"), i);
        g_autoptr(json_t) loads = by_column(field(line, "pressure"), prefix, grouping);
        table_row(table)->marked = field(line, "proxy") != NULL;
        json_object_foreach (totals, column, total) {
            const double load = json_number_value(json_object_get(loads, column));
            table_text(table, format_load(load))->heat = fmin(load, 1);
        }
        const char *way = field_flag(line, "taken") ? "  (taken)" : "  (not taken)";
        table_cell(table, "%s%s", field_text(line, "text"), field(line, "taken") ? way : "");
    }
    table_row(table);
    json_object_foreach (totals, column, total)
        table_text(table, format_load(json_number_value(total)));
    const size_t more = count_instructions(loop) - listed;
    table_cell(table, "total%s%s", more ? text_intern(", with %zu more that 'pisa mca' lists", more) : "",
               grouping ? "; like units share a column" : "");
}

/* D dispatched, = waiting, e executing, - waiting to retire, R retired. */
static const char *timeline_bar(const json_t *cycles, double scale)
{
    g_autofree char *bar = g_strnfill(TIMELINE_WIDTH + 1, '.');
    size_t at[4];
    for (size_t e = 0; e < 4; e++)
        at[e] = (size_t)fmin(fmax(json_number_value(json_array_get(cycles, e)) / scale, 0), TIMELINE_WIDTH);
    enum { DISPATCHED, ISSUED, EXECUTED, RETIRED };
    for (size_t i = at[DISPATCHED]; i < at[RETIRED]; i++)
        bar[i] = i < at[ISSUED] ? '=' : '-';
    bar[at[DISPATCHED]] = 'D';
    for (size_t i = at[ISSUED]; i <= at[EXECUTED]; i++)
        bar[i] = 'e';
    bar[at[RETIRED]] = 'R';
    return text_keep(bar);
}

static void view_timeline(document *doc, const json_t *loop)
{
    const json_t *lines = field(loop, "instructions");
    const json_t *last = field(json_array_get(lines, json_array_size(lines) - 1), "timeline");
    const size_t rounds = json_array_size(last);
    if (rounds == 0)
        return;
    const double scale = fmax(1, ceil(json_number_value(json_array_get(json_array_get(last, rounds - 1), 3)) /
                                      (double)TIMELINE_WIDTH));
    block *table = table_new(doc, "timeline|instruction");
    table->dense = true;
    table->text =
        text_intern("Timeline of %zu iterations, %.0f cycle%s a column: D dispatched, = waiting, "
                    "e executing, R retired. It has the stand-ins' latencies, and not the stated ones.",
                    rounds, scale, scale > 1 ? "s" : "");
    for (size_t round = 0; round < MIN(rounds, 8); round++)
        EACH_JSON (line, lines) {
            table_row(table)->marked = field(line, "proxy") != NULL;
            table_text(table, timeline_bar(json_array_get(field(line, "timeline"), round), scale));
            table_text(table, field_text(line, "text"));
        }
}

static const char *path_in_words(const json_t *path)
{
    static const char *const REASONS[][2] = {
        {"longest", "the longest"},
        {"without-calls", "the longest that avoids calls and cold code"},
        {"sampled", "the one with the most samples"},
        {"counted", "found from the counts"},
        {"to-site", "one that reaches a proposed instruction"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(REASONS); i++)
        if (g_str_equal(field_text(path, "chosen"), REASONS[i][0]) &&
            field_integer(path, "instructions_off_path") > 0)
            return text_intern(" This is one path of several%s, %s; instructions on others: %lld.",
                               field_flag(path, "through_jump_table") ? " through a jump table" : "",
                               REASONS[i][1], field_integer(path, "instructions_off_path"));
    return "";
}

static bool has_cycles(const json_t *loop)
{
    return field(loop, "cycles") && !field_is(loop, "bottleneck.kind", "placeholder");
}

static void view_loop(document *doc, const json_t *ports, const char *build, const json_t *loop)
{
    const char *how_often =
        field(loop, "iterations")
            ? text_intern(", run %s× a call", format_count(field_number(loop, "iterations")))
            : "";
    const char *caption = text_intern(
        "%s: %s%s in %s%s. %zu instructions, %.0f µops%s; spills %lld, "
        "reloads %lld. %s%s",
        build, field_flag(loop, "marked") ? "marked " : "", field_text(loop, "kind"),
        field_text(loop, "function"), how_often, count_instructions(loop), field_number(loop, "uops"),
        has_cycles(loop)
            ? text_intern(", %s cycles an iteration", format_figure(field_number(loop, "cycles")))
            : "",
        field_integer(loop, "spills.stores"), field_integer(loop, "spills.reloads"),
        field_text(loop, "bottleneck.text"), path_in_words(field(loop, "path")));
    view_listing(doc, loop, field_text(ports, "resource_prefix"), caption);
    view_timeline(doc, loop);
}

static void add_overview_row(block *table, const json_t *described, const json_t *loop)
{
    if (field(described, "instructions_per_unit")) {
        table_text(table, format_figure(field_number(described, "instructions_per_unit")));
        table_text(table, format_figure(field_number(described, "uops_per_unit")));
        table_text(table, format_figure(field_number(described, "cycles_per_unit")));
    } else {
        table_cell(table, "%zu", count_instructions(loop));
        table_text(table, format_count(field_number(loop, "uops")));
        table_text(table, has_cycles(loop) ? format_figure(field_number(loop, "cycles")) : "-");
    }
}

/* Builds may unroll or split their loops differently, so where the counts are known it compares equal work.
 */
void view_ports_overview(document *doc, const json_t *result)
{
    const json_t *builds = field(result, "ports.builds");
    const bool counted = field(builds, "baseline.instructions_per_unit"),
               measured = counted && field(builds, "baseline.measured_cycles_per_unit");
    block *table = table_new(doc, measured ? "build|>instructions|>µops|>cycles|>measured|bound by"
                                           : "build|>instructions|>µops|>cycles|bound by");
    table->text =
        counted ? text_intern("For each %s, with what bounds the hottest loop:", field_text(result, "unit"))
                : "An iteration of the loop that matters most, or else the first block:";
    g_autoptr(GPtrArray) differing = strings_new();
    const char *name;
    json_t *described;
    json_object_foreach ((json_t *)builds, name, described) {
        if (!is_shown(doc, result, name))
            continue;
        const json_t *loop = ports_compared_loop(result, name);
        table_row(table);
        table_text(table, name);
        add_overview_row(table, described, loop);
        if (measured)
            table_text(table, format_figure(field_number(described, "measured_cycles_per_unit")));
        table_text(table, field_text(loop, "bottleneck.name"));
        if (field_flag(described, "model_differs"))
            strings_add(differing, name);
    }
    if (differing->len)
        say(doc, BLOCK_TEXT,
            "Model and measurement differ by more than a quarter for: %s. Trust the measurement, "
            "and read the listing as a guide to what is busy.",
            strings_join(differing, ", "));
}

static bool is_used(const json_t *ports, const char *resource)
{
    const char *name;
    json_t *described;
    json_object_foreach (field(ports, "builds"), name, described)
        EACH_JSON (loop, field(described, "loops"))
            if (json_number_value(json_object_get(field(loop, "pressure"), resource)) >= IDLE)
                return true;
    return false;
}

/* Ports that do the same work share a row. */
static void view_legend(document *doc, const json_t *ports)
{
    g_autoptr(json_t) by_work = json_object();
    const char *key;
    json_t *value;
    json_object_foreach (field(ports, "resource_roles"), key, value) {
        const char *column = column_of(key, field_text(ports, "resource_prefix"), 1);
        const char *work = json_is_string(value) ? json_string_value(value) : "",
                   *so_far = json_string_value(json_object_get(by_work, work));
        if (is_used(ports, key) && (!so_far || !text_among(column, so_far)))
            set_text(by_work, work, so_far ? text_intern("%s %s", so_far, column) : column);
    }
    if (json_object_size(by_work) == 0)
        return;
    block *table = table_new(doc, "port|what it does");
    json_object_foreach (by_work, key, value)
        table_fact(table, json_string_value(value), "%s", key);
}

static bool is_worth_listing(const document *doc, const json_t *described, const json_t *loop, size_t rank)
{
    const bool is_minor =
        field_number(loop, "cycles_per_unit") < WORTH_A_LISTING * field_number(described, "cycles_per_unit");
    return !is_minor && json_array_size(field(loop, "instructions")) > 0 &&
           (rank < LOOPS_ON_A_PAGE || !doc->full || doc->verbose);
}

void view_ports(document *doc, const json_t *result)
{
    const json_t *ports = field(result, "ports");
    if (!ports)
        return;
    say(doc, BLOCK_HEADING, "Port pressure of %s", field_text(result, "kernel"))->note =
        text_intern("%s%s%s%s (%s)", field(result, "size") ? "n = " : "",
                    field(result, "size") ? format_size(field_number(result, "size")) : "",
                    field(result, "size") ? "   " : "", ports_model_name(ports), field_text(ports, "cpu"));
    if (field(ports, "syntax"))
        say(doc, BLOCK_TEXT, "Read as %s.", field_text(ports, "syntax"));
    view_ports_overview(doc, result);
    view_legend(doc, ports);
    say(doc, BLOCK_TEXT,
        "Below, each figure is cycles on that port in one iteration; * marks a proposed instruction.%s",
        loops_of(result, "estimate")
            ? " In 'estimate' that has the stated latency and throughput, and the ports of its stand-in."
            : "");
    say(doc, BLOCK_COLUMNS, "%s", "");
    const char *name;
    json_t *described;
    g_autoptr(GPtrArray) notes = strings_new();
    json_object_foreach (field(ports, "builds"), name, described) {
        if (!is_shown(doc, result, name))
            continue;
        json_int_t minor = field_integer(described, "loops_not_listed");
        EACH_JSON (loop, field(described, "loops"))
            if (loop != ports_compared_loop(result, name) &&
                !is_worth_listing(doc, described, loop, loop_index))
                minor++;
            else
                view_loop(doc, ports, name, loop);
        if (minor)
            strings_addf(notes, "%s has %lld lesser regions; -o writes them to listings/.", name, minor);
        const double outside = field_number(described, "instructions_outside_loops");
        if (outside > 0)
            strings_addf(notes, "%s has %.0f instruction%s outside its loops, which %s not modelled.", name,
                         outside, outside > 1 ? "s" : "", outside > 1 ? "are" : "is");
    }
    if (notes->len)
        say(doc, BLOCK_TEXT, "%s", strings_join(notes, "\n"));
}

void view_mca(document *doc, const json_t *record)
{
    EACH_JSON (result, field(record, "results"))
        view_ports(doc, result);
    view_problems(doc, record);
}
