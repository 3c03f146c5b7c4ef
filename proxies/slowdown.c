#include "proxies/slowdown.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"

static bool writes(const form *code, const operand *item)
{
    return item->role == ROLE_OUTPUT && (code->uses & OPERAND(item));
}

/* A narrower write would merge with what the register held. */
static const char *whole_width(const operand *item)
{
    return item->type->kind == KIND_SCALAR && item->type->bits < 32 ? ".32" : "";
}

static void add_latency(const instruction *proposed, form *code, unsigned steps)
{
    GString *text = g_string_new(code->text);
    EACH (operand, item, proposed->operands)
        for (unsigned i = 0; writes(code, item) && i < steps; i++)
            g_string_append_printf(text, "\n%s $%s%s, $%s%s", x86_delay_mnemonic(item->type), item->name,
                                   whole_width(item), item->name, whole_width(item));
    g_free(code->text);
    code->text = g_string_free(text, FALSE);
}

/* The proxy with spare registers for its outputs. An accumulator is copied first, so no chain forms. */
static char *spare_copy(instruction *proposed, GError **error)
{
    g_autoptr(GPtrArray) values = strings_new();
    g_autoptr(GString) copy = g_string_new(NULL);
    const unsigned count = proposed->operands->len;
    for (unsigned i = 0; i < count; i++) {
        const operand *item = proposed->operands->pdata[i];
        if (item->fixed)
            return FAIL_NULL(error, STATUS_INPUT,
                             "--slower: %s has fixed registers, so it cannot be issued twice. Slow it "
                             "in its description instead.",
                             proposed->mnemonic);
        const bool spare = writes(&proposed->proxy, item);
        g_autofree char *name = g_strconcat(spare ? "spare_" : "", item->name, NULL);
        if (spare && !operand_add(proposed, name, item->type, ROLE_TEMP, error))
            return NULL;
        strings_addf(values, "$%s", name);
        if (spare && item->tied)
            g_string_append_printf(copy, "%s $%s%s, $%s%s\n", x86_copy_mnemonic(item->type), item->tied->name,
                                   whole_width(item), name, whole_width(item));
    }
    for (unsigned i = count; i < proposed->operands->len; i++)
        strings_add(values, "");
    g_autofree char *expanded = template_expand(proposed, proposed->proxy.text, values);
    return g_strconcat(copy->str, expanded, "\n", NULL);
}

bool slow_down(description *extension, const char *mnemonic, slowdown kind, unsigned steps, GError **error)
{
    EACH (instruction, proposed, extension->instructions) {
        if (!g_str_equal(proposed->mnemonic, mnemonic))
            continue;
        g_autofree char *copy = kind == SLOWER_ISSUE ? spare_copy(proposed, error) : NULL;
        if (kind == SLOWER_ISSUE && !copy)
            return false;
        form *forms[] = {&proposed->proxy, &proposed->cautious};
        for (size_t i = 0; i < G_N_ELEMENTS(forms) && forms[i]->text; i++) {
            if (kind == SLOWER_LATENCY)
                add_latency(proposed, forms[i], steps);
            for (unsigned step = 0; copy && step < steps; step++) {
                g_autofree char *before = forms[i]->text;
                forms[i]->text = g_strconcat(copy, before, NULL);
            }
        }
    }
    return true;
}
