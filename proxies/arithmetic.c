#include "proxies/arithmetic.h"
#include "base/support/text.h"

enum { DEEPEST = 32 };

/* By how loosely they bind. */
static const char *const OPERATORS[][3] = {{"&"}, {"<<", ">>"}, {"+", "-"}, {"*", "/"}};

typedef struct {
    name_lookup *find;
    const void *context;
    unsigned depth;
} reader;

const char *arithmetic_text(arithmetic value)
{
    return value.text ? value.text : text_intern("%" G_GINT64_FORMAT, value.number);
}

static const char *skip_spaces(const char *at)
{
    return at + strspn(at, " \t");
}

static arithmetic combine(arithmetic a, const char *sign, arithmetic b)
{
    const uint64_t x = (uint64_t)a.number, y = (uint64_t)b.number;
    if (!b.end || a.text || b.text)
        return (arithmetic){b.end, text_intern("(%s %s %s)", arithmetic_text(a), sign, arithmetic_text(b))};
    switch (*sign) {
    case '&':
        return (arithmetic){b.end, .number = (int64_t)(x & y)};
    case '<':
        return (arithmetic){b.end, .number = (int64_t)(x << y % 64)};
    case '>':
        return (arithmetic){b.end, .number = a.number >> y % 64};
    case '+':
        return (arithmetic){b.end, .number = (int64_t)(x + y)};
    case '-':
        return (arithmetic){b.end, .number = (int64_t)(x - y)};
    case '*':
        return (arithmetic){b.end, .number = (int64_t)(x * y)};
    default:
        return b.number > 0 ? (arithmetic){b.end, .number = a.number / b.number} : (arithmetic){0};
    }
}

static arithmetic read_level(reader r, const char *at, size_t level);

static arithmetic read_name(reader r, const char *at)
{
    const size_t length = text_identifier_length(at);
    g_autofree char *name = g_strndup(at, length);
    const char *value = length ? r.find(name, r.context) : NULL;
    if (!value)
        return (arithmetic){0};
    char *rest;
    const int64_t number = g_ascii_strtoll(value, &rest, 0);
    return (arithmetic){at + length, *rest || rest == value ? text_keep(value) : NULL, number};
}

static arithmetic read_term(reader r, const char *at)
{
    at = skip_spaces(at);
    if (++r.depth > DEEPEST)
        return (arithmetic){0};
    if (*at == '-')
        return combine((arithmetic){at}, "-", read_term(r, at + 1));
    if (g_ascii_isdigit(*at)) {
        char *end;
        const uint64_t number = g_ascii_strtoull(at, &end, 0);
        return (arithmetic){end, .number = (int64_t)number};
    }
    if (*at != '(')
        return read_name(r, at);
    arithmetic inner = read_level(r, at + 1, 0);
    inner.end = inner.end && *skip_spaces(inner.end) == ')' ? skip_spaces(inner.end) + 1 : NULL;
    return inner;
}

static arithmetic read_level(reader r, const char *at, size_t level)
{
    if (level == G_N_ELEMENTS(OPERATORS))
        return read_term(r, at);
    arithmetic value = read_level(r, at, level + 1);
    for (const char *const *sign = OPERATORS[level]; value.end && *sign;)
        if (g_str_has_prefix(skip_spaces(value.end), *sign)) {
            value = combine(value, *sign, read_level(r, skip_spaces(value.end) + strlen(*sign), level + 1));
            sign = OPERATORS[level];
        } else {
            sign++;
        }
    return value;
}

arithmetic arithmetic_term(const char *text, name_lookup *find, const void *context)
{
    return read_term((reader){find, context}, text);
}

arithmetic arithmetic_whole(const char *text, name_lookup *find, const void *context)
{
    return read_level((reader){find, context}, text, 0);
}
