#include "reports/study_summary.h"
#include "base/support/text.h"
#include "reports/record.h"
#include "reports/study_table.h"
#include <math.h>

static projection cell_figures(const json_t *cell)
{
    return projection_from_json(field(cell, "speedup"));
}

/* Over today's code, or over the column `without`. The band's ends are the means of the cells' ends, as their
 * errors may all go one way. If any cell has no estimate, neither has the mean. */
static void add_mean(json_t *entry, const json_t *record, const json_t *column, const json_t *without)
{
    projection logs = {0};
    unsigned count = 0;
    set_field(entry, "left_out", json_array());
    EACH_JSON (workload, field(record, "workloads")) {
        const json_t *cell = study_cell(record, workload, column),
                     *other = without ? study_cell(record, workload, without) : NULL;
        if (!cell || (without && !other)) {
            append_to(entry, "left_out", json_incref(field(workload, "name")));
            continue;
        }
        const bool is_same = other && json_equal(field(cell, "sites"), field(other, "sites"));
        const projection over = other ? cell_figures(other) : (projection){1, 1, 1}, own = cell_figures(cell);
        logs.estimate += is_same ? 0 : log(own.estimate / over.estimate);
        logs.low += is_same ? 0 : log(own.low / over.high);
        logs.high += is_same ? 0 : log(own.high / over.low);
        count++;
    }
    set_number(entry, "estimate", exp(logs.estimate / count));
    json_t *band = count ? set_field(entry, "band", json_object()) : NULL;
    if (band) {
        set_number(band, "low", exp(logs.low / count));
        set_number(band, "high", exp(logs.high / count));
    }
}

/* The one feature that `set` has beyond `smaller`, or NULL. */
static const char *only_addition(const json_t *set, const json_t *smaller)
{
    g_autoptr(GPtrArray) more = field_strings(set, "features");
    g_autoptr(GPtrArray) fewer = field_strings(smaller, "features");
    const char *added = NULL;
    unsigned count = 0;
    EACH (char, feature, more)
        if (!strings_have(fewer, feature)) {
            added = text_keep(feature);
            count++;
        }
    return count == 1 && more->len == fewer->len + 1 ? added : NULL;
}

static void add_gain(json_t *record, const json_t *set, const json_t *smaller)
{
    const char *feature = only_addition(set, smaller);
    if (!feature)
        return;
    json_t *entry = append_to(field(record, "summary"), "gains", json_object());
    set_text(entry, "feature", feature);
    set_field(entry, "over", smaller ? json_incref(field(smaller, "features")) : json_array());
    add_mean(entry, record, set, smaller);
}

void studies_sum_up(stored_record *record)
{
    json_t *json = record->json;
    EACH_JSON (column, field(json, "summary.geomean"))
        add_mean(column, json, column, NULL);
    EACH_JSON (column, field(json, "summary.sweeps"))
        add_mean(column, json, column, NULL);
    EACH_JSON (set, field(json, "summary.geomean")) {
        add_gain(json, set, NULL);
        EACH_JSON (smaller, field(json, "summary.geomean"))
            add_gain(json, set, smaller);
    }
}
