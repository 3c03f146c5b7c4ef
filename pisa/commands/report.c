#include "pisa/commands/commands.h"
#include "reports/record.h"
#include "support/text.h"

/* "before" for before.json and for before/result.json; the whole path where that is taken. */
static char *label_for(const char *path, GPtrArray *taken)
{
    g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
    char *label =
        g_str_equal(name, "result.json") && !g_str_equal(folder, ".")
            ? g_path_get_basename(folder)
            : g_strndup(name, strlen(name) - (g_str_has_suffix(name, ".json") ? strlen(".json") : 0));
    if (strings_have(taken, label)) {
        g_free(label);
        label = g_strdup(path);
    }
    strings_add(taken, label);
    return label;
}

bool command_report(session *s, GError **error)
{
    const settings *options = s->options;
    if (options->format &&
        (strchr(options->format, ' ') || !text_among(options->format, "text csv markdown html")))
        return FAIL(error, STATUS_INPUT,
                    "--format: there is no '%s'. Choose from: text, csv, markdown, html.", options->format);
    g_autoptr(GPtrArray) labels = strings_new();
    EACH (char, path, options->files) {
        g_autoptr(json_t) record = record_load(path, error);
        if (!record)
            return false;
        if (options->files->len == 1 && !options->paper) {
            json_object_clear(s->record);
            return json_object_update(s->record, record) == 0;
        }
        g_autofree char *label = label_for(path, labels);
        put_text(push(s->record, "runs", json_incref(record)), "label", label);
    }
    put(s->record, "paper", json_boolean(options->paper));
    return true;
}
