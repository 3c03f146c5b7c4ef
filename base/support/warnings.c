#include "base/support/warnings.h"
#include "base/support/text.h"

void warning_add(GArray *warnings, const char *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const warning added = {code, text_intern_list(format, arguments)};
    va_end(arguments);
    EACH_VALUE (warning, known, warnings)
        if (known->message == added.message)
            return;
    g_array_append_val(warnings, added);
}
