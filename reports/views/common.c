#include "reports/views/views.h"
#include "support/text.h"

void view_heading(document *doc, const json_t *record, const char *title, const char *detail)
{
    g_autofree char *host = format_host(record);
    say(doc, BLOCK_HEADING, "%s", title)->note =
        g_strconcat(detail ? detail : "", detail ? "   " : "", host, NULL);
}

static void view_mismatch(document *doc, const json_t *mismatch)
{
    block *table = table_new(doc, "word");
    table_column(table, get_text(mismatch, "truth"), 'l');
    table_column(table, get_text(mismatch, "build"), 'l');
    EACH_JSON (word, get(mismatch, "inputs"))
        table_fact(table, get_text(word, "name"), "%s", get_text(word, "value"));
    EACH_JSON (word, get(mismatch, "outputs")) {
        table_fact(table, get_text(word, "name"), "%s", get_text(word, "expected"));
        table_cell(table, "%s%s", get_text(word, "found"),
                   text_is(word, "found", get_text(word, "expected")) ? "" : "   differs");
    }
}

void view_failure(document *doc, const json_t *result)
{
    if (!get(result, "message") || text_is(result, "status", "static"))
        return;
    say(doc, BLOCK_FAILURE, "%s: %s", get_text(result, "status"), get_text(result, "message"));
    if (get(result, "mismatch.outputs"))
        view_mismatch(doc, get(result, "mismatch"));
    if (get(result, "last_output"))
        say(doc, BLOCK_CODE, "It last printed:\n%s", get_text(result, "last_output"));
}

static void view_warnings(document *doc, const json_t *owner, bool named, GPtrArray *seen)
{
    g_autofree char *size = format_size(get_number(owner, "size"));
    g_autofree char *who = format_result_name(owner);
    g_autofree char *name =
        g_strdup_printf("(%s%s%s) ", who, get(owner, "size") ? ", n = " : "", get(owner, "size") ? size : "");
    EACH_JSON (warning, get(owner, "warnings")) {
        const char *message = get_text(warning, "message");
        if (!strings_have(seen, message))
            say(doc, BLOCK_WARNING, "%s%s", named ? name : "", message);
        strings_add(seen, message);
    }
}

void view_problems(document *doc, const json_t *record)
{
    const json_t *results = get(record, "results");
    g_autoptr(GPtrArray) seen = strings_new();
    EACH_JSON (result, results) {
        if (!strings_have(seen, get_text(result, "message")))
            view_failure(doc, result);
        strings_add(seen, get_text(result, "message"));
    }
    EACH_JSON (result, results)
        view_warnings(doc, result, json_array_size(results) > 1 && get(result, "kernel"), seen);
    view_warnings(doc, record, false, seen);
}

void view_repeat(document *doc, const json_t *record)
{
    if (!get(record, "arguments"))
        return;
    say(doc, BLOCK_HEADING, "To repeat this run");
    g_autoptr(GPtrArray) words = get_strings(record, "arguments");
    g_autoptr(GPtrArray) flags = get_strings(json_array_get(get(record, "results"), 0), "flags");
    g_autofree char *command = strings_quote(words), *flag_list = strings_quote(flags),
                    *hidden = get_joined(record, "host.disabled", ",");
    say(doc, BLOCK_CODE, "%s%s%spisa %s", *hidden ? "PISA_DISABLE=" : "", hidden, *hidden ? " " : "",
        command);
    block *facts = table_new(doc, NULL);
    table_fact(facts, "run", "%s, seed %lld, on %s with %lld CPUs%s", get_text(record, "date"),
               get_integer(record, "seed"), get_text(record, "host.system"), get_integer(record, "host.cpus"),
               get_flag(record, "host.virtual") ? ", virtual" : "");
    const char *tool;
    json_t *version;
    json_object_foreach (get(record, "tools"), tool, version)
        table_fact(facts, tool, "%s", json_is_string(version) ? json_string_value(version) : "");
    if (flags->len)
        table_fact(facts, "flags", "%s", flag_list);
}

plot *size_plot_new(const json_t *record, const json_t *result)
{
    g_autofree char *unit = g_strconcat("ns per ", get_text(result, "unit"), NULL);
    plot *p = plot_new("n; dotted lines are where the arrays alone fill a cache", unit);
    p->sizes = true;
    const char *cache;
    json_t *bytes;
    json_object_foreach (get(record, "host.cache_bytes"), cache, bytes)
        put_number(p->marks, cache,
                   json_number_value(bytes) / get_number(result, "array_bytes") * get_number(result, "size"));
    return p;
}
