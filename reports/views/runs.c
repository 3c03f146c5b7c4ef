/* Several records side by side. Only results that are alike share a row; what else differs is said. */
#include "reports/chart.h"
#include "reports/views/views.h"
#include "support/text.h"
#include <math.h>

static char *identity(const json_t *run, const json_t *result)
{
    g_autofree char *name = format_result_name(result), *features = get_joined(result, "features", ",");
    return g_strdup_printf("%s\n%s\n%g\n%s\n%s", get_text(run, "command"), name, get_number(result, "size"),
                           get_text(result, "unit"), features);
}

static char *headline(const json_t *result)
{
    if (get(result, "error_percent"))
        return g_strdup_printf("error %+.1f%%", get_number(result, "error_percent.proxy.value"));
    if (get(result, "rows")) {
        double best = 0;
        EACH_JSON (entry, get(result, "rows"))
            best = get_flag(entry, "projected") ? best : fmax(best, get_number(entry, "ratio.value"));
        return g_strdup_printf("best real %.1f×", best);
    }
    if (!get(result, "speedup"))
        return g_strdup(get_text(result, "status"));
    g_autofree char *band = format_band(get(result, "speedup"));
    g_autofree char *time =
        format_figure(get_number(get(result, "ns_per_unit"), get_text(result, "speedup.over")));
    return g_strdup_printf("%s of %s ns%s", band, time,
                           text_is(result, "speedup.over", "own_baseline") ? " (own)" : "");
}

/* {identity: [the result of each run, or null]}, in order of first appearance. */
static json_t *match_results(const json_t *runs)
{
    json_t *matches = json_object();
    EACH_JSON (run, runs)
        EACH_JSON (result, get(run, "results")) {
            g_autofree char *key = identity(run, result);
            while (json_array_size(json_object_get(matches, key)) < json_array_size(runs))
                push(matches, key, json_null());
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
                table_column(table, get_text(run, "label"), 'l');
        }
        g_autofree char *name = format_result_name(first), *size = format_size(get_number(first, "size"));
        table_fact(table, name, "%s", size);
        EACH_JSON (result, alike) {
            table_take(table, json_is_object(result) ? headline(result) : g_strdup("-"));
            band_rows_add(bands,
                          g_strdup_printf("%s %s, %s", name, size,
                                          get_text(json_array_get(runs, result_index), "label")),
                          get(result, "speedup"));
            if (json_is_object(result) && get(first, "flags") &&
                !json_equal(get(result, "flags"), get(first, "flags")))
                say(doc, BLOCK_WARNING, "%s at n = %s was compiled with other flags in %s.", name, size,
                    get_text(json_array_get(runs, result_index), "label"));
        }
    }
    chart_bands(doc, "Speedups side by side", "speedup over each run's own fastest baseline", bands, 1);
    if (unmatched && mention_unmatched)
        say(doc, BLOCK_WARNING,
            "%u result%s not compared: no other record has the same command, kernel, size, unit and "
            "features.",
            unmatched, unmatched > 1 ? "s are" : " is");
}

void view_runs(document *doc, const json_t *record)
{
    const json_t *runs = get(record, "runs");
    if (get_flag(record, "paper")) {
        view_claims(doc, runs);
    } else {
        say(doc, BLOCK_HEADING, "Side by side");
        view_matches(doc, runs, json_array_size(runs) > 1);
        block *hosts = table_new(doc, NULL);
        EACH_JSON (run, runs) {
            g_autofree char *host = format_host(run);
            table_fact(hosts, get_text(run, "label"), "%s   %s", get_text(run, "command"), host);
        }
    }
    EACH_JSON (failure, get(record, "failures"))
        say(doc, BLOCK_FAILURE, "%s: %s", get_text(failure, "label"), get_text(failure, "message"));
    EACH_JSON (run, runs) {
        const unsigned at = doc->blocks->len;
        view_record(doc, run);
        block *heading = at < doc->blocks->len ? doc->blocks->pdata[at] : NULL;
        g_autofree char *title = heading && heading->kind == BLOCK_HEADING ? heading->text : NULL;
        if (title)
            heading->text = g_strdup_printf("%s: %s", get_text(run, "label"), title);
    }
}
