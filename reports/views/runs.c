/* Several records side by side. Only results that are alike share a row; what else differs is said. */
#include "reports/chart.h"
#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static char *identity(const json_t *run, const json_t *result)
{
    g_autofree char *name = format_result_name(result), *features = field_joined(result, "features", ",");
    return g_strdup_printf("%s\n%s\n%g\n%s\n%s", field_text(run, "command"), name,
                           field_number(result, "size"), field_text(result, "unit"), features);
}

static char *headline(const json_t *result)
{
    if (field(result, "error_percent"))
        return g_strdup_printf("error %+.1f%%",
                               field_number(result, field(result, "values") ? "error_percent.estimate.value"
                                                                            : "error_percent.proxy.value"));
    if (field(result, "rows")) {
        double best = 0;
        EACH_JSON (entry, field(result, "rows"))
            best = field_flag(entry, "projected") ? best : fmax(best, field_number(entry, "ratio.value"));
        return g_strdup_printf("best real %.1f×", best);
    }
    if (!field(result, "speedup"))
        return g_strdup(field_text(result, "status"));
    g_autofree char *band = format_speedup(field(result, "speedup"));
    g_autofree char *time =
        format_figure(field_number(field(result, "ns_per_unit"), field_text(result, "speedup.over")));
    return g_strdup_printf("%s of %s ns%s", band, time,
                           field_is(result, "speedup.over", "own_baseline") ? " (own)" : "");
}

/* {identity: [the result of each run, or null]}, in order of first appearance. */
static json_t *match_results(const json_t *runs)
{
    json_t *matches = json_object();
    EACH_JSON (run, runs)
        EACH_JSON (result, field(run, "results")) {
            g_autofree char *key = identity(run, result);
            while (json_array_size(json_object_get(matches, key)) < json_array_size(runs))
                append_to(matches, key, json_null());
            json_array_set(json_object_get(matches, key), run_index, result);
        }
    return matches;
}

static void view_matches(document *doc, const json_t *runs, bool mention_unmatched)
{
    g_autoptr(json_t) matches = match_results(runs);
    g_autoptr(GArray) bands = band_rows_new();
    block *table = NULL;
    unsigned unmatched = 0;
    const char *key;
    json_t *alike;
    json_object_foreach (matches, key, alike) {
        const json_t *first = NULL;
        unsigned present = 0;
        EACH_JSON (result, alike)
            if (json_is_object(result) && present++ == 0)
                first = result;
        unmatched += present < 2;
        if (present < 2)
            continue;
        if (!table) {
            table = table_new(doc, "kernel|>n");
            EACH_JSON (run, runs)
                table_column(table, field_text(run, "label"), 'l');
        }
        g_autofree char *name = format_result_name(first), *size = format_size(field_number(first, "size"));
        table_fact(table, name, "%s", size);
        EACH_JSON (result, alike) {
            table_take(table, json_is_object(result) ? headline(result) : g_strdup("-"));
            band_rows_add(bands,
                          g_strdup_printf("%s %s, %s", name, size,
                                          field_text(json_array_get(runs, result_index), "label")),
                          field(result, "speedup"));
            if (json_is_object(result) && field(first, "flags") &&
                !json_equal(field(result, "flags"), field(first, "flags")))
                say(doc, BLOCK_WARNING, "%s at n = %s was compiled with other flags in %s.", name, size,
                    field_text(json_array_get(runs, result_index), "label"));
        }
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
            g_autofree char *host = format_host(run);
            table_fact(hosts, field_text(run, "label"), "%s   %s", field_text(run, "command"), host);
        }
    }
    EACH_JSON (failure, field(record, "failures"))
        say(doc, BLOCK_FAILURE, "%s: %s", field_text(failure, "label"), field_text(failure, "message"));
    EACH_JSON (run, runs) {
        const unsigned at = doc->blocks->len;
        view_record(doc, run);
        block *heading = at < doc->blocks->len ? doc->blocks->pdata[at] : NULL;
        g_autofree char *title = heading && heading->kind == BLOCK_HEADING ? heading->text : NULL;
        if (title)
            heading->text = g_strdup_printf("%s: %s", field_text(run, "label"), title);
    }
}

void view_record(document *doc, const json_t *record)
{
    if (field(record, "runs"))
        view_runs(doc, record);
    else
        view_command(doc, record);
}
