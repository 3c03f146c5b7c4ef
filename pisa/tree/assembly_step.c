#include "pisa/tree/assembly_step.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/toolchain/matching/mnemonics.h"
#include "proxies/by_hand/flatten.h"
#include "proxies/catalog.h"
#include "proxies/checking/effects.h"

/* The effects of forms are only worth an assembler's run where a mnemonic is used. */
static bool decode_used(const assembly_step *s, const GPtrArray *catalog, const GPtrArray *names,
                        GError **error)
{
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    EACH (char, name, names)
        g_ptr_array_add(used, catalog_find(catalog, name));
    return used->len == 0 ||
           (scratch_open(error) && effects_decode(used, s->wrapper->compiler, false, error));
}

bool assembly_step_flatten(const assembly_step *s, char **text, GPtrArray *extensions, GError **error)
{
    g_autoptr(GPtrArray) none = strings_new();
    g_autoptr(GPtrArray) paths = ledger_read(s->wrapper->ledger, DESCRIPTIONS_NOTE);
    g_autoptr(GPtrArray) catalog = catalog_load(paths ? paths : none, error);
    const child *preprocessor = assembly_is_preprocessed(s->source, s->language) ? s->compiler : NULL;
    flatten_order order = {s->source, preprocessor, s->assembler, s->temporary, catalog};
    g_auto(flat_assembly) proposed = {0};
    g_auto(flat_assembly) today = {0};
    if (!catalog || !flatten(&order, &proposed, error))
        return false;
    order.switches = none;
    if (!flatten(&order, &today, error))
        return false;
    if (today.text && !proposed.text)
        return FAIL(error, STATUS_INPUT, "%s: it does not assemble where PISA_HAS_… is 1:\n%s", s->source,
                    proposed.complaint);
    if (!today.text)
        return true;
    strings_extend(extensions, proposed.extensions);
    EACH (char, name, today.extensions)
        strings_add_once(extensions, name);
    bool needs_c = false;
    const mnemonics_order lowering = {s->source, catalog, NULL, s->assembler, s->temporary};
    const bool lowered = decode_used(s, catalog, today.extensions, error) &&
                         (*text = mnemonics_lower(&lowering, today.text, &needs_c, error));
    scratch_close();
    return lowered;
}
