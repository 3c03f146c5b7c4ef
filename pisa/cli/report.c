#include "pisa/cli/commands.h"
#include "pisa/serialiser/serialise.h"
#include "base/support/text.h"
#include "reports/studies.h"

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

bool command_report(invocation *call, GError **error)
{
    const GPtrArray *files = call->options->study.files;
    if (files->len == 1 && !call->options->paper) {
        call->record = stored_load(files->pdata[0], error);
        return call->record != NULL;
    }
    call->record = serialise(session_conclude(call->session));
    stored_begin_comparison(call->record, call->options->paper);
    g_autoptr(GPtrArray) labels = strings_new();
    EACH (char, path, files) {
        g_autoptr(stored_record) run = stored_load(path, error);
        if (!run)
            return false;
        g_autofree char *label = label_for(path, labels);
        stored_add_run(call->record, label, run);
    }
    if (!call->options->paper)
        studies_from_runs(call->record);
    return true;
}
