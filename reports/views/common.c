#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

bool result_is_warned(const json_t *result, const char *code)
{
    EACH_JSON (warning, field(result, "warnings"))
        if (field_is(warning, "code", code))
            return true;
    return false;
}

void view_heading(document *doc, const json_t *record, const char *title, const char *detail)
{
    say(doc, BLOCK_HEADING, "%s", title)->note =
        text_intern("%s%s%s", detail ? detail : "", detail ? "   " : "", format_host(record));
}

block *speedup_table_new(document *doc, const json_t *record, const char *before, const char *after)
{
    block *table = table_new(doc, before);
    table_column(table, field_is(record, "headline", "estimate") ? "speedup" : field_text(record, "headline"),
                 'l');
    g_autoptr(GPtrArray) names = strings_split(text_intern("range|%s", after), "|");
    EACH (char, name, names)
        table_column(table, name + (*name == '>'), *name == '>' ? 'r' : 'l');
    return table;
}

void view_speedup_cells(block *table, const json_t *record, const json_t *speedup)
{
    const projection p = projection_from_json(speedup);
    table_text(table, format_ratio(field(speedup, field_text(record, "headline"))));
    if (field(speedup, "band.low_margin"))
        table_cell(table, "%.2f× ± %.2f to %.2f× ± %.2f", p.low,
                   ceil(100 * field_number(speedup, "band.low_margin")) / 100, p.high,
                   ceil(100 * field_number(speedup, "band.high_margin")) / 100);
    else
        table_text(table, format_band(p));
}

static void view_mismatch(document *doc, const json_t *mismatch)
{
    block *table = table_new(doc, "word");
    table_column(table, field_text(mismatch, "truth"), 'l');
    table_column(table, field_text(mismatch, "build"), 'l');
    EACH_JSON (word, field(mismatch, "inputs"))
        table_fact(table, field_text(word, "name"), "%s", field_text(word, "value"));
    EACH_JSON (word, field(mismatch, "outputs")) {
        table_fact(table, field_text(word, "name"), "%s", field_text(word, "expected"));
        table_cell(table, "%s%s", field_text(word, "found"),
                   field_is(word, "found", field_text(word, "expected")) ? "" : "   differs");
    }
}

static void view_failure(document *doc, const json_t *result)
{
    if (!field(result, "message") || field_is(result, "status", "static"))
        return;
    say(doc, BLOCK_FAILURE, "%s%s%s: %s", field_text(result, "workload"),
        field(result, "workload") ? " failed, " : "", field_text(result, "status"),
        field_text(result, "message"));
    if (field(result, "mismatch.outputs"))
        view_mismatch(doc, field(result, "mismatch"));
    if (field(result, "last_output"))
        say(doc, BLOCK_CODE, "It last printed:\n%s", field_text(result, "last_output"));
}

/* Of a projection that was timed: the model's notes, what its confidence says in plainer words, and the
 * lesser of two warnings of noise. */
static bool is_detail(const json_t *record, const json_t *owner, const json_t *warning)
{
    static const char DETAILS[] =
        "call model-corrected model-fault placeholder-latency extrapolated glue wide-band replay-cost";
    const char *code = field_text(warning, "code");
    if (field(owner, "workload") && text_among(code, "no-sites no-match"))
        return true;
    if (g_str_equal(code, "noisy") && result_is_warned(owner, "seldom-quiet"))
        return true;
    return field(owner, "speedup.estimate") &&
           (field_is(record, "command", "project") || field(owner, "workload")) && text_among(code, DETAILS);
}

/* A warning is given once. But one of noise is about a single timing, even if another's has the same words.
 */
static const char *key_of(const json_t *owner, const json_t *warning)
{
    const char *message = field_text(warning, "message");
    return text_among(field_text(warning, "code"), "noisy seldom-quiet")
               ? text_intern("%s %s %g %s", field_text(owner, "workload"), field_text(owner, "kernel"),
                             field_number(owner, "size"), message)
               : message;
}

static void view_warnings(document *doc, const json_t *record, const json_t *owner, bool named,
                          GPtrArray *seen)
{
    const bool has_size =
        field(owner, "size") && !field(owner, "workload") && !field_flag(owner, "check.whole_program");
    const char *name = text_intern("(%s%s%s) ", format_result_name(owner), has_size ? ", n = " : "",
                                   has_size ? format_size(field_number(owner, "size")) : "");
    EACH_JSON (warning, field(owner, "warnings")) {
        const char *message = field_text(warning, "message");
        if (!strings_have(seen, key_of(owner, warning)) &&
            (doc->verbose || (doc->full && !field(owner, "workload")) || !is_detail(record, owner, warning)))
            say(doc, BLOCK_WARNING, "%s%s", named ? name : "", message);
        strings_add(seen, key_of(owner, warning));
    }
}

void view_problems(document *doc, const json_t *record)
{
    const json_t *results = field(record, "results");
    g_autoptr(GPtrArray) seen = strings_new();
    EACH_JSON (result, results) {
        const char *failure =
            text_intern("%s%s", field_text(result, "workload"), field_text(result, "message"));
        if (!strings_have(seen, failure))
            view_failure(doc, result);
        strings_add(seen, failure);
    }
    EACH_JSON (result, results)
        view_warnings(doc, record, result, json_array_size(results) > 1 && field(result, "kernel"), seen);
    view_warnings(doc, record, record, false, seen);
}

void view_repeat(document *doc, const json_t *record)
{
    if (!field(record, "arguments"))
        return;
    say(doc, BLOCK_HEADING, "To repeat this run");
    g_autoptr(GPtrArray) words = field_strings(record, "arguments");
    g_autoptr(GPtrArray) flags = field_strings(json_array_get(field(record, "results"), 0), "flags");
    const char *flag_list = strings_quote(flags);
    const char *hidden = field_joined(record, "host.disabled", ",");
    say(doc, BLOCK_CODE, "%s%s%spisa %s", *hidden ? "PISA_DISABLE=" : "", hidden, *hidden ? " " : "",
        strings_quote(words));
    block *facts = table_new(doc, NULL);
    table_fact(facts, "run", "%s, seed %lld, on %s with %lld CPUs%s", field_text(record, "date"),
               field_integer(record, "seed"), field_text(record, "host.system"),
               field_integer(record, "host.cpus"), field_flag(record, "host.virtual") ? ", virtual" : "");
    const char *tool;
    json_t *version;
    json_object_foreach (field(record, "tools"), tool, version)
        table_fact(facts, tool, "%s", json_is_string(version) ? json_string_value(version) : "");
    if (flags->len)
        table_fact(facts, "flags", "%s", flag_list);
}

plot *size_plot_new(const json_t *record, const json_t *result)
{
    plot *p = plot_new("n; dotted lines are where the arrays alone fill a cache",
                       text_intern("ns per %s", field_text(result, "unit")));
    p->sizes = true;
    const char *cache;
    json_t *bytes;
    json_object_foreach (field(record, "host.cache_bytes"), cache, bytes)
        set_number(p->marks, cache,
                   json_number_value(bytes) / field_number(result, "array_bytes") *
                       field_number(result, "size"));
    return p;
}
