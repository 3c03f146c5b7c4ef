/* Several records side by side. Only results that are alike share a row; what else differs is said. */
#include "reports/chart.h"
#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static const char *identity(const json_t *run, const json_t *result)
{
    return text_intern("%s\n%s\n%g\n%s\n%s", field_text(run, "command"), format_result_name(result),
                       field_number(result, "size"), field_text(result, "unit"),
                       field_joined(result, "features", ","));
}

static const char *headline(const json_t *run, const json_t *result)
{
    if (field(result, "error_percent"))
        return text_intern(
            "error %+.1f%%",
            field_number(field(field(result, "error_percent"), field_text(run, "headline")), "value"));
    if (field(result, "rows")) {
        double best = 0;
        EACH_JSON (entry, field(result, "rows"))
            best = field_flag(entry, "projected") ? best : fmax(best, field_number(entry, "ratio.value"));
        return text_intern("best real %.1f×", best);
    }
    if (!field(result, "speedup"))
        return text_keep(field_text(result, "status"));
    return text_intern(
        "%s of %s ns%s", format_speedup(field(result, "speedup")),
        format_figure(field_number(field(result, "ns_per_unit"), field_text(result, "speedup.over"))),
        field_is(result, "speedup.over", "own_baseline") ? " (own)" : "");
}

/* For each identity, in order of first appearance, an array with the result of each run or NULL. */
static GPtrArray *match_results(const json_t *runs)
{
    GPtrArray *matches = LIST_NEW(g_free);
    g_autoptr(GHashTable) by_identity = g_hash_table_new(g_str_hash, g_str_equal);
    EACH_JSON (run, runs)
        EACH_JSON (result, field(run, "results")) {
            const char *key = identity(run, result);
            const json_t **alike = g_hash_table_lookup(by_identity, key);
            if (!alike)
                g_ptr_array_add(matches, alike = g_new0(const json_t *, json_array_size(runs)));
            g_hash_table_insert(by_identity, (void *)key, alike);
            alike[run_index] = result;
        }
    return matches;
}

static void view_match(document *doc, block *table, GArray *bands, const json_t *runs, const json_t **alike,
                       const json_t *first)
{
    const char *name = format_result_name(first);
    const char *size = format_size(field_number(first, "size"));
    table_fact(table, name, "%s", size);
    EACH_JSON (run, runs) {
        const json_t *result = alike[run_index];
        const char *label = field_text(run, "label");
        table_text(table, result ? headline(run, result) : "-");
        band_rows_add(bands, text_intern("%s %s, %s", name, size, label), run, field(result, "speedup"));
        if (result && field(first, "flags") && !json_equal(field(result, "flags"), field(first, "flags")))
            say(doc, BLOCK_WARNING, "%s at n = %s was compiled with other flags in %s.", name, size, label);
    }
}

static void view_matches(document *doc, const json_t *runs, bool mention_unmatched)
{
    g_autoptr(GPtrArray) matches = match_results(runs);
    g_autoptr(GArray) bands = VALUES_NEW(band_row);
    block *table = NULL;
    unsigned unmatched = 0;
    for (unsigned i = 0; i < matches->len; i++) {
        const json_t **alike = matches->pdata[i], *first = NULL;
        unsigned present = 0;
        for (size_t run = 0; run < json_array_size(runs); run++)
            if (alike[run] && present++ == 0)
                first = alike[run];
        unmatched += present < 2;
        if (present < 2)
            continue;
        if (!table) {
            table = table_new(doc, "kernel|>n");
            EACH_JSON (run, runs)
                table_column(table, field_text(run, "label"), 'l');
        }
        view_match(doc, table, bands, runs, alike, first);
    }
    chart_bands(doc, "Speedups side by side", "speedup over each run's own fastest baseline", bands, 1);
    if (unmatched && mention_unmatched)
        say(doc, BLOCK_WARNING,
            "%u result%s not compared: no other record has the same command, kernel, size, unit and "
            "features.",
            unmatched, unmatched > 1 ? "s are" : " is");
}

static void view_runs(document *doc, const json_t *record)
{
    const json_t *runs = field(record, "runs");
    if (field_flag(record, "paper")) {
        view_claims(doc, runs);
    } else {
        say(doc, BLOCK_HEADING, "Side by side");
        view_matches(doc, runs, json_array_size(runs) > 1);
        block *hosts = table_new(doc, NULL);
        EACH_JSON (run, runs) {
            table_fact(hosts, field_text(run, "label"), "%s   %s", field_text(run, "command"),
                       format_host(run));
        }
    }
    EACH_JSON (failure, field(record, "failures"))
        say(doc, BLOCK_FAILURE, "%s: %s", field_text(failure, "label"), field_text(failure, "message"));
    EACH_JSON (run, runs) {
        const unsigned at = doc->blocks->len;
        view_record(doc, run);
        block *heading = at < doc->blocks->len ? doc->blocks->pdata[at] : NULL;
        if (heading && heading->kind == BLOCK_HEADING)
            heading->text = text_intern("%s: %s", field_text(run, "label"), heading->text);
    }
}

void view_record(document *doc, const json_t *record)
{
    if (field(record, "runs") && field(record, "workloads"))
        view_study(doc, record);
    else if (field(record, "runs"))
        view_runs(doc, record);
    else
        view_command(doc, record);
}
