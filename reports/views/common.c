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
    if (get(result, "mismatch"))
        view_mismatch(doc, get(result, "mismatch"));
    if (get(result, "last_output"))
        say(doc, BLOCK_CODE, "It last printed:\n%s", get_text(result, "last_output"));
}

static void view_warnings(document *doc, const json_t *owner, bool named, GPtrArray *seen)
{
    g_autofree char *size = format_size(get_number(owner, "size"));
    g_autofree char *name =
        g_strdup_printf("(%s%s%s, n = %s) ", get_text(owner, "target"), get(owner, "target") ? " on " : "",
                        get_text(owner, "kernel"), size);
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
