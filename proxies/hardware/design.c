#include "proxies/hardware/design.h"
#include "proxies/hardware/choice.h"
#include "proxies/hardware/glue.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include <math.h>

/* What writes one instruction's stand-ins. Without a kit, all of them are its proxy. */
typedef struct {
    kit *kit;
    choice choice;
} maker;

static bool uses_hardware(const design_brief *brief, const instruction *proposed)
{
    return proposed->hardware.line && !brief->ignores_hardware;
}

static kit *kit_for(gauge *g, const design_brief *brief, const description *extension, instruction *proposed)
{
    const bool stated = uses_hardware(brief, proposed);
    if ((brief->only && proposed != brief->only && proposed->proxy.text) ||
        (!stated && !glue_is_needed(proposed)))
        return NULL;
    const hardware *restated = brief->restated ? g_hash_table_lookup(brief->restated, proposed) : NULL;
    return kit_new(g, extension, proposed,
                   !stated    ? NULL
                   : restated ? restated
                              : &proposed->hardware,
                   brief->has);
}

void design_ask(gauge *g, const design_brief *brief)
{
    EACH (description, extension, brief->extensions)
        EACH (instruction, proposed, extension->instructions) {
            g_autoptr(kit) k = kit_for(g, brief, extension, proposed);
            demand asked = {.avoids_matches = brief->avoids_matches};
            if (k && uses_hardware(brief, proposed) && demand_of(g, k, &asked))
                choice_examine(g, k, &asked);
        }
}

static bool refuse(const built_instruction *built, exit_status status, const char *why, GError **error)
{
    return FAIL(error, status, "%s:%d: the hardware of %s cannot be imitated here: %s",
                built->extension->path, built->proposed->hardware.line, built->proposed->mnemonic, why);
}

static bool choose(gauge *g, maker *m, built_instruction *built, GError **error)
{
    if (!m->kit)
        return refuse(built, STATUS_INPUT, "it has too many operands to leave room for temps. Split it.",
                      error);
    if (!kit_is_complete(m->kit))
        return refuse(built, STATUS_HOST,
                      "this CPU lacks the plain instructions that reach its operands; vectors need AVX2. "
                      "Write a 'proxy' in its place.",
                      error);
    if (!demand_of(g, m->kit, &built->asked))
        return refuse(built, STATUS_HOST,
                      "its real form cannot be measured alone. Give numbers in place of 'real'.", error);
    choice_examine(g, m->kit, &built->asked);
    if (!choice_make(m->kit, &built->asked, &m->choice))
        return refuse(built, STATUS_INPUT,
                      text_intern("that would take more than %d instructions. Lower its figures, or write a "
                                  "'proxy' in its place.",
                                  LIMIT_STAND_IN_STEPS),
                      error);
    built->from_hardware = true;
    built->extrapolated = m->choice.fit.more_latency > 0 || m->choice.fit.more_work > 0;
    built->matched = m->choice.matched;
    built->only_late = m->choice.fit.more_operations == 0 &&
                       m->choice.fit.steps + m->choice.fit.copies <= built->asked.uops &&
                       m->choice.fit.more_work == 0;
    built->earliness = m->choice.earliness;
    built->lateness = m->choice.fit.lateness;
    return true;
}

static const char *write_one(const maker *m, const built_instruction *built, stand_in which)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (built->from_hardware)
        recipe_write(m->kit, &built->asked, &m->choice.of[which], text);
    else if (m->kit)
        (which >= STAND_IN_LEAN ? glue_write_lean : glue_write)(m->kit, text);
    else
        return text_keep(built->proposed->proxy.text);
    return text_keep(text->len ? g_strchomp(text->str) : "nop");
}

static bool add_instruction(design *d, gauge *g, const design_brief *brief, built_instruction built,
                            GError **error)
{
    const instruction *proposed = built.proposed;
    g_autoptr(kit) k = kit_for(g, brief, built.extension, built.proposed);
    maker m = {k};
    const bool wanted = !brief->only || proposed == brief->only || !proposed->proxy.text;
    const bool incomplete = k && !kit_is_complete(k);
    const bool falls_back = incomplete && proposed->proxy.text; /* its result then says so */
    if (wanted && !falls_back && uses_hardware(brief, proposed) && !choose(g, &m, &built, error))
        return false;
    m.kit = incomplete ? NULL : k;
    for (stand_in which = STAND_IN_PADDED; which < STAND_INS; which++)
        built.text[which] = write_one(&m, &built, which);
    g_array_append_val(d->instructions, built);
    if (k)
        g_array_append_vals(d->parts, k->measured->data, k->measured->len);
    return true;
}

design *design_new(gauge *g, const design_brief *brief, GError **error)
{
    g_autoptr(design) d = g_new(design, 1);
    *d = (design){VALUES_NEW(built_instruction), VALUES_NEW(measured_part)};
    EACH (description, extension, brief->extensions)
        EACH (instruction, proposed, extension->instructions)
            if (!add_instruction(
                    d, g, brief,
                    (built_instruction){extension, proposed, .asked.avoids_matches = brief->avoids_matches},
                    error))
                return NULL;
    return g_steal_pointer(&d);
}

void design_free(design *d)
{
    g_array_unref(d->instructions);
    g_array_unref(d->parts);
    g_free(d);
}

const built_instruction *design_find(const design *d, const char *intrinsic)
{
    EACH_VALUE (built_instruction, built, d->instructions)
        if (g_str_equal(built->proposed->name, intrinsic))
            return built;
    return NULL;
}

double design_least_latency(const design *d, const char *mnemonic, unsigned vector_bits)
{
    double least = (double)NAN;
    EACH_VALUE (measured_part, p, d->parts)
        if ((p->bank.kind == KIND_VECTOR ? p->bank.bits : 0) == vector_bits && p->part->to == p->bank.kind &&
            !x86_part_has(p->part, 'P') && x86_part_shares_circuit(p->part, mnemonic))
            least = fmin(least, part_accumulates(p) ? fmin(p->latency, p->accumulator_latency) : p->latency);
    return isnan(least) ? x86_least_latency(mnemonic) : least;
}

double design_latency(const design *d, const built_instruction *built, unsigned input, unsigned output)
{
    if (built->from_hardware)
        return built->asked.latency[input][output];
    const instruction *proposed = built->proposed;
    if (!operand_is_source(proposed->operands->pdata[input]))
        return (double)NAN;
    const char *first =
        text_intern("%.*s", (int)strcspn(proposed->proxy.text, " \t\n"), proposed->proxy.text);
    const x86_bank bank = operand_main_bank(proposed);
    return design_least_latency(d, first, bank.kind == KIND_VECTOR ? bank.bits : 0);
}
