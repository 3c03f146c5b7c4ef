#include "base/support/error.h"

void error_set(GError **error, exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_set_error_literal(error, g_quark_from_static_string("pisa"), (int)status, message);
}

bool error_add_remedy(GError **error, const char *remedy)
{
    if (error && (*error)->code == STATUS_INPUT) {
        g_autofree char *cause = (*error)->message;
        (*error)->message = g_strconcat(cause, " ", remedy, NULL);
    }
    return false;
}
