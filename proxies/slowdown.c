#include "proxies/slowdown.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "support/text.h"

/* These take several cycles in one µop, so that the latency comes with little issue cost. */
static char *delay_of(const operand *output)
{
    const char *start = output->type->kind == KIND_MASK     ? "kshiftlw $1,"
                        : output->type->kind == KIND_SCALAR ? "imul $3,"
                        : output->type->bits > 128          ? "vpermq $27,"
                                                            : "vphminposuw";
    return g_strdup_printf("\n%s $%s, $%s", start, output->name, output->name);
}

static void add_latency(const instruction *proposed, snippet *form, unsigned steps)
{
    GString *text = g_string_new(form->text);
    EACH (operand, item, proposed->operands) {
        g_autofree char *delay =
            item->role == ROLE_OUTPUT && template_uses(proposed, form->text, item) ? delay_of(item) : NULL;
        for (unsigned i = 0; delay && i < steps; i++)
            g_string_append(text, delay);
    }
    g_free(form->text);
    form->text = g_string_free(text, FALSE);
}

/* The proxy with spare registers for its outputs. An accumulator is copied first, so no chain forms. */
static char *spare_copy(instruction *proposed, GError **error)
{
    g_autoptr(GPtrArray) values = strings_new();
    g_autoptr(GString) copy = g_string_new(NULL);
    const unsigned count = proposed->operands->len;
    for (unsigned i = 0; i < count; i++) {
        const operand *item = proposed->operands->pdata[i];
        if (item->constraint) {
            error_set(error, STATUS_INPUT,
                      "--slower: %s has fixed registers, so it cannot be issued twice. Slow it "
                      "in its description instead.",
                      proposed->mnemonic);
            return NULL;
        }
        const bool spare = item->role == ROLE_OUTPUT && template_uses(proposed, proposed->proxy.text, item);
        g_autofree char *name = g_strconcat(spare ? "spare_" : "", item->name, NULL);
        if (spare && !operand_add(proposed, name, item->type, ROLE_TEMP, error))
            return NULL;
        strings_addf(values, "$%s", name);
        if (spare && item->tied)
            g_string_append_printf(copy, "%s $%s, $%s\n",
                                   item->type->kind == KIND_VECTOR ? "vmovaps"
                                   : item->type->kind == KIND_MASK ? "kmovw"
                                                                   : "mov",
                                   item->tied->name, name);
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
        snippet *forms[] = {&proposed->proxy, &proposed->cautious};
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
