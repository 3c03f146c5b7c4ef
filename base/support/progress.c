#include "base/support/progress.h"

static progress_listener *current_listener;
static char stage[32];

void progress_listen(progress_listener *listener)
{
    current_listener = listener;
}

void progress_stage(unsigned number, unsigned total)
{
    g_snprintf(stage, sizeof stage, "[%u/%u] ", number, total);
}

void progress(const char *format, ...)
{
    if (!current_listener)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *line = g_strconcat(stage, text, NULL);
    current_listener(line);
}
