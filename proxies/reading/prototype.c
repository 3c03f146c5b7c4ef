#include "proxies/reading/prototype.h"
#include "base/support/pattern.h"
#include "proxies/operand.h"
#include "base/support/text.h"

/* The texts are interned. */
typedef struct {
    const char *type, *name; /* the type without `const` and `*` */
    bool constant, pointer;
} declaration;

static bool split_declaration(const char *text, declaration *parts, GError **error)
{
    const char *star = strchr(text, '*');
    g_autoptr(GPtrArray) words = strings_split(text, " \t\n*");
    g_autofree char *before_star = g_strndup(text, star ? (size_t)(star - text) : strlen(text));
    *parts = (declaration){.constant = pattern_matches("\\bconst\\b", before_star), .pointer = star != NULL};
    for (unsigned i = words->len; i-- > 0;)
        if (text_among(words->pdata[i], "const restrict __restrict"))
            g_ptr_array_remove_index(words, i);
    if (words->len < 2 || (star && strchr(star + 1, '*')) ||
        !text_is_identifier(words->pdata[words->len - 1]))
        return FAIL(error, STATUS_INPUT, "cannot read '%s' in the prototype. Write a type, then a name.",
                    text);
    parts->name = text_keep(words->pdata[words->len - 1]);
    g_ptr_array_remove_index(words, words->len - 1);
    parts->type = strings_join(words, " ");
    return true;
}

static bool is_bytes(const char *type)
{
    return pattern_matches("^(void|((un)?signed )?(char|short|long))$", type);
}

static bool add_memory(instruction *proposed, const declaration *parts, GError **error)
{
    if (!is_bytes(parts->type) && !x86_type_find(parts->type, error))
        return false;
    operand *item = operand_add(proposed, parts->name, x86_type_find("uint64_t", NULL), ROLE_INPUT, error);
    if (!item)
        return false;
    item->memory = MEMORY_READ;
    item->pointer = text_intern("%s%s *", parts->constant ? "const " : "", parts->type);
    return true;
}

static bool add_parameter(instruction *proposed, const char *text, const GPtrArray *memory, GError **error)
{
    declaration parts;
    if (!split_declaration(text, &parts, error))
        return false;
    if (g_str_equal(parts.name, "result"))
        return FAIL(error, STATUS_INPUT, "'result' names the return value. Rename the parameter.");
    if (parts.pointer && (parts.constant || strings_have(memory, parts.name)))
        return add_memory(proposed, &parts, error);
    if (parts.pointer && is_bytes(parts.type))
        return operand_refuse_as_memory(parts.name, error);
    const bool immediate = parts.constant && g_str_equal(parts.type, "int");
    const operand_type *type = x86_type_find(immediate ? "const int" : parts.type, error);
    return type && operand_add(proposed, parts.name, type, parts.pointer ? ROLE_OUTPUT : ROLE_INPUT, error);
}

bool prototype_parse(instruction *proposed, const char *text, const GPtrArray *memory, GError **error)
{
    const char *open = strchr(text, '('), *close = strchr(text, ')');
    if (!open || !close || close < open || close[1 + strspn(close + 1, " ;\n")])
        return FAIL(error, STATUS_INPUT,
                    "not a C prototype. Write it like '__m512i _mm512_name(__m512i a, __m512i b)'.");
    g_autofree char *head = g_strndup(text, (size_t)(open - text));
    declaration function;
    if (!split_declaration(head, &function, error))
        return false;
    if (function.pointer)
        return FAIL(error, STATUS_INPUT, "%s returns a pointer. Return an offset or a uint64_t.",
                    function.name);
    proposed->name = g_strdup(function.name);

    g_autofree char *list = g_strstrip(g_strndup(open + 1, (size_t)(close - open - 1)));
    g_auto(GStrv) parameters = g_strsplit(g_str_equal(list, "void") ? "" : list, ",", -1);
    for (char **parameter = parameters; *parameter; parameter++)
        if (!add_parameter(proposed, g_strstrip(*parameter), memory, error))
            return false;
    if (!g_str_equal(function.type, "void")) {
        const operand_type *type = x86_type_find(function.type, error);
        return type && operand_add(proposed, "result", type, ROLE_OUTPUT, error);
    }
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_OUTPUT || strings_have(memory, item->name))
            return true;
    return FAIL(error, STATUS_INPUT, "%s has no output. Return a value or take a pointer.", proposed->name);
}
