#include "pisa/output.h"
#include "reports/record.h"
#include "reports/report.h"
#include "support/files.h"
#include <errno.h>
#include <unistd.h>

bool output_print(const char *text, GError **error)
{
    return (fputs(text, stdout) >= 0 && fflush(stdout) == 0) ||
           FAIL(error, STATUS_INPUT, "standard output: %s. Send it elsewhere.", g_strerror(errno));
}

static bool wants_colour(void)
{
    const char *no_colour = g_getenv("NO_COLOR");
    return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static char *render(const json_t *record, const char *format)
{
    return g_strcmp0(format, "csv") == 0        ? report_csv(record)
           : g_strcmp0(format, "markdown") == 0 ? report_markdown(record)
           : g_strcmp0(format, "html") == 0     ? report_html(record, NULL)
                                                : report_text(record, wants_colour());
}

static bool save(const session *s, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(s->options->output, name, NULL);
    return file_write(path, text, error);
}

static bool save_all(const session *s, const char *record, GError **error)
{
    g_autofree char *ports = report_ports(s->record), *page = report_html(s->record, s->files);
    if (!save(s, "result.json", record, error) || !save(s, "report.html", page, error) ||
        (ports && !save(s, "ports.txt", ports, error)))
        return false;
    GHashTableIter files;
    g_hash_table_iter_init(&files, s->files);
    for (void *name, *text; g_hash_table_iter_next(&files, &name, &text);)
        if (!save(s, name, text, error))
            return false;
    return true;
}

bool output_deliver(const session *s, GError **error)
{
    if (s->plain_output)
        return output_print(s->plain_output, error);
    g_autofree char *record = record_dump(s->record);
    g_autofree char *text = s->options->json ? NULL : render(s->record, s->options->format);
    /* If one of the two fails, the other still keeps the result. */
    const bool saved = !s->options->output || save_all(s, record, error);
    return output_print(text ? text : record, saved ? error : NULL) && saved;
}
