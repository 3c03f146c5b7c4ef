#include "pisa/progress.h"
#include <stdio.h>
#include <unistd.h>

static char stage[32];

void progress_stage(unsigned number, unsigned total)
{
    g_snprintf(stage, sizeof stage, "[%u/%u] ", number, total);
}

void progress(const char *format, ...)
{
    static bool shown;
    if (!isatty(STDERR_FILENO) || g_strcmp0(g_getenv("TERM"), "dumb") == 0 || (!format && !shown))
        return;
    char line[68] = "";
    va_list arguments;
    va_start(arguments, format);
    if (format)
        g_vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r\033[K%s%s", format ? stage : "", line);
    shown = format != NULL;
}
