#include "base/support/warnings.h"

static const struct {
    const char *code, *sentence;
} WARNINGS[] = {
#define WARNING(kind, code, sentence) {code, sentence},
#include "base/support/warnings.def"
};

fact fact_of_text(const char *name, const char *text)
{
    return (fact){name, text_keep(text ? text : "")};
}

fact fact_of_number(const char *name, double number)
{
    return (fact){name, NULL, number};
}

void warnings_extend(GArray *warnings, const GArray *more)
{
    g_array_append_vals(warnings, more->data, more->len);
}

const char *warning_code(warning_kind kind)
{
    return WARNINGS[kind].code;
}

/* `place` is "name" or "name:format". */
static void append_fact(GString *out, const fact *each, const char *place)
{
    const size_t length = strcspn(place, ":");
    while (each->name && !(strlen(each->name) == length && g_str_has_prefix(place, each->name)))
        each++;
    g_assert(each->name && !each->text == (place[length] == ':'));
    g_autofree char *format = each->text ? NULL : g_strconcat("%", place + length + 1, NULL);
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out,
                    each->text ? each->text : g_ascii_formatd(digits, sizeof digits, format, each->number));
}

const char *warning_sentence(const warning *w)
{
    g_auto(GStrv) pieces = g_strsplit_set(WARNINGS[w->kind].sentence, "{}", -1);
    g_autoptr(GString) out = g_string_new(NULL);
    for (size_t i = 0; pieces[i]; i++)
        if (i % 2)
            append_fact(out, w->facts, pieces[i]);
        else
            g_string_append(out, pieces[i]);
    return text_keep(out->str);
}
