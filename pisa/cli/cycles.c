#include "pisa/cli/ranges.h"
#include "proxies/extension.h"
#include "base/support/text.h"
#include <math.h>

static bool parse_one(const char *option, const char *text, double least, double *cycles, GError **error)
{
    char *end;
    *cycles = g_ascii_strtod(text, &end);
    return (!*end && *cycles >= least && *cycles <= HARDWARE_MOST_CYCLES) ||
           FAIL(error, STATUS_INPUT,
                "--%s: cannot use '%s'. Give cycles from %g to %g, as a list such as 1,2,4 or a range such "
                "as 2..12.",
                option, text, least, HARDWARE_MOST_CYCLES);
}

static void insert_once(GArray *cycles, double value)
{
    unsigned at = 0;
    while (at < cycles->len && g_array_index(cycles, double, at) < value)
        at++;
    if (at == cycles->len || g_array_index(cycles, double, at) > value)
        g_array_insert_val(cycles, at, value);
}

bool cycles_parse(const char *option, const char *text, double least, GArray *cycles, GError **error)
{
    g_autoptr(GPtrArray) items = strings_split(text, ",");
    if (items->len == 0)
        strings_add(items, text);
    EACH (char, item, items) {
        char *dots = strstr(item, "..");
        if (dots)
            *dots = '\0';
        double first, last;
        if (!parse_one(option, item, least, &first, error) ||
            !parse_one(option, dots ? dots + 2 : item, least, &last, error))
            return false;
        if (last < first)
            return FAIL(error, STATUS_INPUT, "--%s: '%s' runs backwards. Put the smaller number first.",
                        option, text);
        if (fmod(last - first, 1) != 0)
            return FAIL(error, STATUS_INPUT,
                        "--%s: a range goes in steps of 1, so '%s' would miss its end. Give a list.", option,
                        text);
        for (int step = 0; first + step <= last; step++)
            insert_once(cycles, first + step);
    }
    return true;
}
