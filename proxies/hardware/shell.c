#include "proxies/hardware/shell.h"
#include "proxies/checking/effects.h"

static void set_text(form *code, const char *text, int line)
{
    g_free(code->text);
    *code = (form){g_strdup(text), line};
}

static void take_in(form *shell, const form *code)
{
    shell->uses |= code->uses;
    shell->reads_stale |= code->reads_stale;
    shell->writes_early |= code->writes_early;
    shell->overwrites |= code->overwrites;
    shell->clobbers |= code->clobbers;
    shell->low_registers |= code->low_registers;
    shell->cannot_fold |= code->cannot_fold;
    if (g_str_equal(shell->text, code->text))
        memcpy(shell->waits_for, code->waits_for, sizeof shell->waits_for);
}

static void add_form(GArray *forms, const built_instruction *built, form *code)
{
    g_array_append_val(forms, ((owned_form){built->extension, built->proposed, code}));
}

static void fill_missing_forms(const built_instruction *built, GArray *forms)
{
    instruction *proposed = built->proposed;
    if (proposed->proxy.text)
        return;
    proposed->built_proxy = true;
    set_text(&proposed->proxy, built->text[STAND_IN_LEAN], proposed->hardware.line);
    add_form(forms, built, &proposed->proxy);
    if (proposed->cautious.text)
        return;
    proposed->built_cautious = true;
    set_text(&proposed->cautious, built->text[STAND_IN_PADDED], proposed->hardware.line);
    add_form(forms, built, &proposed->cautious);
}

/* Adds each text that the designs have for the instruction at that index, once. A hand-written proxy has been
 * decoded already, and is not judged again. */
static void add_others(const GPtrArray *designs, unsigned index, GArray *forms, GPtrArray *owned)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    EACH (design, d, designs) {
        const built_instruction *built = &g_array_index(d->instructions, built_instruction, index);
        const instruction *proposed = built->proposed;
        for (stand_in which = STAND_IN_PADDED; which < STAND_INS; which++) {
            if (!g_hash_table_add(seen, (void *)built->text[which]) ||
                (!built->from_hardware && g_str_equal(built->text[which], proposed->proxy.text)))
                continue;
            form *code = g_new0(form, 1);
            *code = (form){(char *)built->text[which], proposed->line};
            g_ptr_array_add(owned, code);
            add_form(forms, built, code);
        }
    }
}

static bool keeps_proxy(const GPtrArray *designs, unsigned index)
{
    EACH (design, d, designs)
        if (!g_array_index(d->instructions, built_instruction, index).from_hardware)
            return true;
    return false;
}

/* A design that ignores the stated hardware has the proxy's own build as its lean one. */
static bool is_lean(const GPtrArray *designs, unsigned index, const form *code)
{
    const GArray *first = ((design *)designs->pdata[0])->instructions;
    EACH (design, d, designs) {
        const built_instruction *built = &g_array_index(d->instructions, built_instruction, index);
        for (stand_in which = STAND_IN_LEAN; which < STAND_INS; which++)
            if (built->from_hardware == g_array_index(first, built_instruction, index).from_hardware &&
                g_str_equal(built->text[which], code->text))
                return true;
    }
    return false;
}

/* A folded load would be lost with its last use. */
static void take_in_lean(instruction *proposed, const form *code)
{
    take_in(&proposed->lean_shell, code);
    EACH (operand, item, proposed->operands)
        proposed->lean_shell.cannot_fold |= item->folds && !(code->uses & OPERAND(item));
}

bool shells_make(const GPtrArray *designs, const char *cc, GError **error)
{
    const GArray *first = ((design *)designs->pdata[0])->instructions;
    g_autoptr(GArray) forms = VALUES_NEW(owned_form);
    g_autoptr(GPtrArray) owned = LIST_NEW(g_free);
    for (unsigned i = 0; i < first->len; i++) {
        fill_missing_forms(&g_array_index(first, built_instruction, i), forms);
        add_others(designs, i, forms, owned);
    }
    if (!effects_decode_built(forms, cc, error))
        return false;
    for (unsigned i = 0; i < first->len; i++) {
        const built_instruction *built = &g_array_index(first, built_instruction, i);
        instruction *proposed = built->proposed;
        set_text(&proposed->shell, built->text[STAND_IN_PADDED], proposed->line);
        set_text(&proposed->lean_shell, built->text[STAND_IN_LEAN], proposed->line);
        if (keeps_proxy(designs, i))
            take_in(&proposed->shell, &proposed->proxy);
        if (!built->from_hardware)
            take_in_lean(proposed, &proposed->proxy);
        EACH_VALUE (owned_form, each, forms) {
            if (each->proposed == proposed)
                take_in(&proposed->shell, each->code);
            if (each->proposed == proposed && is_lean(designs, i, each->code))
                take_in_lean(proposed, each->code);
        }
    }
    return true;
}

bool shell_burdens_lean(const instruction *proposed)
{
    const form *whole = &proposed->shell, *lean = &proposed->lean_shell;
    operand_set temps = 0;
    EACH (operand, item, proposed->operands)
        temps |= item->role == ROLE_TEMP ? OPERAND(item) : 0;
    return (whole->uses & ~lean->uses & temps) || (whole->writes_early & ~lean->writes_early) ||
           (whole->clobbers & ~lean->clobbers) || whole->cannot_fold != lean->cannot_fold;
}
