#include "pisa/cli/ranges.h"
#include "base/support/limits.h"
#include "base/support/text.h"

static bool parse_one(const char *text, size_t *size, GError **error)
{
    const bool power = g_str_has_prefix(text, "2^");
    const char *digits = power ? text + 2 : text;
    if (!*digits || digits[strspn(digits, G_CSET_DIGITS)])
        return FAIL(error, STATUS_INPUT, "--size: cannot read '%s'. Write 4096, 2^14, 2^10..2^17 or a list.",
                    text);
    guint64 value = g_ascii_strtoull(digits, NULL, 10);
    if (power)
        value = value < 63 ? (guint64)1 << value : G_MAXUINT64;
    if (value > LIMIT_SIZE)
        return FAIL(error, STATUS_INPUT, "--size: %s is over the limit of 2^%u. Use a smaller size.", text,
                    g_bit_storage(LIMIT_SIZE) - 1);
    *size = value;
    return (value > 0 && value % 8 == 0) ||
           FAIL(error, STATUS_INPUT, "--size: %s is not a positive multiple of 8. Try %zu.", text,
                *size / 8 * 8 + 8);
}

bool sizes_parse(const char *text, GArray *sizes, GError **error)
{
    g_autoptr(GPtrArray) items = strings_split(text, ",");
    if (items->len == 0)
        strings_add(items, text);
    EACH (char, item, items) {
        char *dots = strstr(item, "..");
        if (dots)
            *dots = '\0';
        size_t first, last;
        if (!parse_one(item, &first, error) || !parse_one(dots ? dots + 2 : item, &last, error))
            return false;
        if (last < first)
            return FAIL(error, STATUS_INPUT, "--size: '%s' runs backwards. Put the smaller size first.",
                        text);
        for (size_t size = first; size <= last; size *= 2)
            g_array_append_val(sizes, size);
    }
    return sizes->len <= LIMIT_SIZES ||
           FAIL(error, STATUS_INPUT, "--size: more than the limit of %d sizes. Give fewer.", LIMIT_SIZES);
}
