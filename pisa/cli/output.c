#include "pisa/cli/output.h"
#include "pisa/cli/study/unfinished.h"
#include "pisa/serialiser/serialise.h"
#include "base/support/system/files.h"
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

bool output_print(const char *text, GError **error)
{
    return (fputs(text, stdout) >= 0 && fflush(stdout) == 0) ||
           FAIL(error, STATUS_INPUT, "standard output: %s. Send it elsewhere.", g_strerror(errno));
}

static bool is_terminal(int file)
{
    return isatty(file) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

/* A log gets a line now and then, so a quick command writes none. */
static void log_progress(const char *line)
{
    static const gint64 INTERVAL = (gint64)30 * G_USEC_PER_SEC;
    static gint64 last;
    const gint64 now = g_get_monotonic_time();
    last = last ? last : now;
    if (now - last < INTERVAL)
        return;
    last = now;
    fprintf(stderr, "pisa: %.200s\n", line);
}

void output_progress(const char *line)
{
    enum { WIDTH = 76 };
    static bool shown;
    if (!is_terminal(STDERR_FILENO) && line)
        log_progress(line);
    if (!is_terminal(STDERR_FILENO) || (!line && !shown))
        return;
    fprintf(stderr, "\r\033[K%.*s", WIDTH, line ? line : "");
    shown = line != NULL;
}

static report_format format_to_print(const settings *options)
{
    const char *no_colour = g_getenv("NO_COLOR");
    if (options->json)
        return FORMAT_JSON;
    if (options->format == FORMAT_TEXT && is_terminal(STDOUT_FILENO) && !(no_colour && *no_colour))
        return FORMAT_COLOURED_TEXT;
    return options->format;
}

/* The result's number keeps apart kernels of one name in different files. */
static void add_listings(const outcome *found, GHashTable *files)
{
    for (unsigned i = 0; i < found->results->len; i++) {
        const result *r = found->results->pdata[i];
        if (!r->ports)
            continue;
        EACH (port_build, b, r->ports->builds) {
            g_autofree char *stem = g_strdup_printf("listings/%u-%s-%s", i + 1, r->listing_name, b->name);
            g_hash_table_insert(files, g_strconcat(stem, ".s", NULL), port_build_listing(b));
            g_hash_table_insert(files, g_strconcat(stem, ".mca.s", NULL), g_strdup(b->input));
        }
    }
}

static bool save_all(const invocation *call, GError **error)
{
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_hash_table_insert(files, g_strdup("result.json"), stored_render(call->record, FORMAT_JSON, false));
    stored_files(call->record, call->options->verbose, files);
    add_listings(call->session->outcome, files);
    return files_write_together(call->options->output, files, error);
}

bool output_deliver(invocation *call, GError **error)
{
    if (call->plain_output)
        return output_print(call->plain_output, error);
    if (!call->record)
        call->record = serialise(session_conclude(call->session));
    const bool is_written = call->options->output || call->options->json;
    if (is_written && !stored_fit(call->record) && g_str_equal(call->options->command, "report"))
        return FAIL(error, STATUS_INPUT,
                    "together the records are over the limit of %zu MiB. Join fewer, or give --format.",
                    LIMIT_RECORD_BYTES / MIB);
    g_autofree char *text =
        stored_render(call->record, format_to_print(call->options), call->options->verbose);
    /* If one of the two fails, the other still keeps the result. */
    const bool saved = !call->options->output || save_all(call, error);
    if (saved)
        unfinished_remove(call->options, call->unfinished);
    return output_print(text, saved ? error : NULL) && saved;
}
