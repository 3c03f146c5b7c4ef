#include "reports/stored.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include "reports/csv.h"
#include "reports/migration.h"
#include "reports/record.h"
#include "reports/report.h"

stored_record *stored_load(const char *path, GError **error)
{
    g_autofree char *file =
        g_build_filename(path, g_file_test(path, G_FILE_TEST_IS_DIR) ? "result.json" : NULL, NULL);
    g_autofree char *text = text_load(file, LIMIT_RECORD_BYTES, error);
    return text ? stored_parse(file, text, error) : NULL;
}

stored_record *stored_parse(const char *name, const char *text, GError **error)
{
    json_t *record = record_parse(name, text, error);
    if (record)
        record_migrate(record);
    return record_store(record);
}

void stored_free(stored_record *record)
{
    json_decref(record->json);
    g_free(record);
}

static void drop_listings(json_t *record)
{
    const char *name;
    json_t *described;
    EACH_JSON (run, field(record, "runs"))
        drop_listings(run);
    EACH_JSON (result, field(record, "results"))
        json_object_foreach (field(result, "ports.builds"), name, described)
            EACH_JSON (loop, field(described, "loops")) {
                set_integer(loop, "instructions_not_listed",
                            field_integer(loop, "instructions_not_listed") +
                                (json_int_t)json_array_size(field(loop, "instructions")));
                set_field(loop, "instructions", json_array());
            }
}

static bool fits(const json_t *record)
{
    g_autofree char *text = record_dump(record);
    return strlen(text) <= LIMIT_RECORD_BYTES;
}

bool stored_fit(stored_record *record)
{
    if (fits(record->json))
        return true;
    drop_listings(record->json);
    return fits(record->json);
}

char *stored_render(const stored_record *record, report_format format, bool verbose)
{
    switch (format) {
    case FORMAT_CSV:
        return report_csv(record->json);
    case FORMAT_MARKDOWN:
        return report_markdown(record->json, verbose);
    case FORMAT_HTML:
        return report_html(record->json, verbose, NULL);
    case FORMAT_JSON:
        return record_dump(record->json);
    default:
        return report_text(record->json, format == FORMAT_COLOURED_TEXT, verbose);
    }
}

void stored_files(const stored_record *record, bool verbose, GHashTable *files)
{
    g_hash_table_insert(files, g_strdup("report.html"), report_html(record->json, verbose, files));
    char *ports = report_ports(record->json);
    if (ports)
        g_hash_table_insert(files, g_strdup("ports.txt"), ports);
    if (json_is_string(field(record->json, "suggested")))
        g_hash_table_insert(files, g_strdup("suggested.yaml"),
                            g_strdup(field_text(record->json, "suggested")));
}

void stored_begin_comparison(stored_record *record, bool paper)
{
    set_field(record->json, "runs", json_array());
    set_field(record->json, "paper", json_boolean(paper));
}

void stored_begin_partitions(stored_record *record)
{
    set_field(record->json, "runs", json_array());
}

void stored_add_run(stored_record *record, const char *label, const stored_record *run)
{
    set_text(append_to(record->json, "runs", json_copy(run->json)), "label", label);
}

void stored_add_partition(stored_record *record, const char *asked, const stored_record *run)
{
    const char *partition =
        field(run->json, "host.slurm.partition") ? field_text(run->json, "host.slurm.partition") : asked;
    const bool moved = !g_str_equal(partition, asked); /* by a site's rules */
    g_autofree char *label = moved ? g_strdup_printf("%s (asked for %s)", partition, asked) : g_strdup(asked);
    stored_add_run(record, label, run);
    EACH_JSON (result, field(run->json, "results"))
        set_text(append_to(record->json, "results", json_copy(result)), "partition", partition);
}

void stored_add_failure(stored_record *record, const char *label, const char *message)
{
    json_t *failure = append_to(record->json, "failures", json_object());
    set_text(failure, "label", label);
    set_text(failure, "message", message);
}
