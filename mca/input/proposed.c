#include "mca/input/proposed.h"
#include "base/binary/sites.h"
#include "proxies/by_hand/written.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

/* For an operand that the syntax does not name, such as a temp. It takes one of the last plain registers,
 * which hand-written code is the least likely to use. */
static const char *spare_register(const operand *item, unsigned *taken)
{
    const unsigned count = x86_plain_registers(item->type->kind);
    return operand_sample(item, count - 1 - taken[item->type->kind]++ % count);
}

static char *site_lines(const instruction *proposed, const GPtrArray *values, bool intel)
{
    g_autofree char *operands = template_expand(proposed, proposed->syntax.text, values);
    g_autoptr(GArray) places = VALUES_NEW(site_operand);
    EACH (operand, item, proposed->operands) {
        const char *place = values->pdata[item->index];
        const bool is_register = x86_register_parse(place, NULL) != X86_NO_REGISTER;
        if (item->role != ROLE_TEMP)
            g_array_append_val(places, ((site_operand){item->role == ROLE_OUTPUT, item->type->bits,
                                                       is_register ? place : "$0"}));
    }
    g_autofree char *record =
        site_format(proposed->name, text_intern("%s %s", proposed->mnemonic, operands), places);
    g_autofree char *expanded = template_expand(proposed, proposed->proxy.text, values);
    g_autoptr(GString) proxy = g_string_new(expanded);
    x86_drop_empty_masks(proxy);
    return g_strdup_printf(".att_syntax\n" PISA_SITE_BEGIN("%s") "%s" PISA_SITE_END "%s", record, proxy->str,
                           intel ? "\n.intel_syntax noprefix" : "");
}

bool proposed_rewrite(const statement *s, bool intel, const GPtrArray *catalog, char **lines, GError **error)
{
    const instruction *proposed;
    g_autoptr(GPtrArray) values = NULL;
    if (!written_read(s, intel, catalog, &proposed, &values, error))
        return false;
    if (!proposed)
        return true;
    unsigned taken[OPERAND_KINDS] = {0};
    EACH (operand, item, proposed->operands)
        if (!values->pdata[item->index])
            values->pdata[item->index] = (void *)spare_register(item, taken);
    *lines = site_lines(proposed, values, intel);
    return true;
}
