#include "proxies/hardware/waits.h"
#include "proxies/checking/form_steps.h"
#include "base/support/text.h"

/* An accumulator and a store are meant to wait, and lint has named any wait that the decoder can see. */
static bool should_not_wait(const instruction *proposed, const form *code)
{
    EACH (operand, item, proposed->operands)
        if (item->tied || item->fixed || item->memory != MEMORY_NONE)
            return false;
    return code->text && !code->reads_stale && !code->overwrites && !code->not_decoded;
}

static GArray *forms_to_measure(const GPtrArray *extensions)
{
    GArray *forms = VALUES_NEW(owned_form);
    EACH (description, extension, extensions)
        EACH (instruction, proposed, extension->instructions) {
            if (!proposed->built_proxy && should_not_wait(proposed, &proposed->proxy))
                g_array_append_val(forms, ((owned_form){extension, proposed, &proposed->proxy}));
            if (!proposed->built_cautious && should_not_wait(proposed, &proposed->cautious))
                g_array_append_val(forms, ((owned_form){extension, proposed, &proposed->cautious}));
        }
    return forms;
}

static bool keep_those_that_wait(gauge *g, GArray *forms, loop_timer *time_loops, void *context,
                                 GError **error)
{
    EACH_VALUE (owned_form, each, forms)
        gauge_waits_falsely(g, each->proposed, each->code);
    if (!time_loops(g, context, error))
        return false;
    for (unsigned i = forms->len; i-- > 0;) {
        const owned_form *each = &g_array_index(forms, owned_form, i);
        if (!gauge_waits_falsely(g, each->proposed, each->code))
            g_array_remove_index(forms, i);
    }
    return true;
}

/* Which of a form's instructions is to blame is not known, so each that only writes its result is taken. */
static void suspect(const form_step *step)
{
    const x86_instruction *facts = &step->plain.facts;
    form_waits *waits = step->proposed->waits;
    if (facts->known && !facts->copies && !(facts->writes & facts->reads & (X86_SCALARS | X86_VECTORS)))
        waits->mnemonics = text_intern("%s %.*s", waits->mnemonics ? waits->mnemonics : "",
                                       (int)strcspn(step->text, " \t"), step->text);
}

bool waits_find(gauge *g, const GPtrArray *extensions, const char *cc, loop_timer *time_loops, void *context,
                GError **error)
{
    g_autoptr(GArray) forms = forms_to_measure(extensions);
    if (!keep_those_that_wait(g, forms, time_loops, context, error))
        return false;
    if (forms->len == 0)
        return true;
    g_autoptr(GArray) steps = form_steps_find(forms, cc, error);
    if (!steps)
        return false;
    EACH_VALUE (form_step, step, steps)
        suspect(step);
    if (!keep_those_that_wait(g, forms, time_loops, context, error))
        return false;
    EACH_VALUE (owned_form, each, forms)
        each->proposed->waits->unmended = text_keep(each->code->text);
    return true;
}
