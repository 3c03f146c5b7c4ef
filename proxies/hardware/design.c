#include "proxies/hardware/design.h"
#include "proxies/hardware/choice.h"
#include "proxies/hardware/glue.h"
#include "base/support/text.h"
#include <math.h>

/* A longer stretch can be built more exactly, but the time is less likely to grow evenly along it. */
enum { LONGEST_STRETCH = 4 };
static const double STRETCH_COST = 0.06;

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
    kit *k = kit_new(g, extension, proposed, brief->has);
    if (k && stated) {
        const hardware *restated = brief->restated ? g_hash_table_lookup(brief->restated, proposed) : NULL;
        k->stated = restated ? restated : &proposed->hardware;
        k->floats = k->stated->unit == UNIT_FLOAT_ADD || k->stated->unit == UNIT_FLOAT_MULTIPLY;
    }
    return k;
}

void design_ask(gauge *g, const design_brief *brief)
{
    EACH (description, extension, brief->extensions)
        EACH (instruction, proposed, extension->instructions) {
            g_autoptr(kit) k = kit_for(g, brief, extension, proposed);
            demand unknown;
            if (k && uses_hardware(brief, proposed))
                demand_of(g, k, &unknown);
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
    if (!choice_make(m->kit, &built->asked, &m->choice))
        return refuse(built, STATUS_INPUT,
                      text_intern("that would take more than %d instructions. Lower its figures, or write a "
                                  "'proxy' in its place.",
                                  LIMIT_STAND_IN_STEPS),
                      error);
    built->from_hardware = true;
    built->extrapolated = m->choice.fit.more_latency > 0 || m->choice.fit.more_work > 0;
    built->uneven = m->choice.fit.uneven_latency > 0;
    return true;
}

/* Gives the text, and adds to `mismatch`. `r` is for hardware. */
static const char *write_one(const maker *m, const built_instruction *built, const recipe *r, emphasis how,
                             double *mismatch)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (built->from_hardware)
        *mismatch += recipe_write(m->kit, &built->asked, r, how, text).mismatch;
    else if (m->kit && r->lean)
        glue_write_lean(m->kit, text);
    else if (m->kit)
        *mismatch += glue_write(m->kit, how, text);
    else
        return text_keep(built->proposed->proxy.text);
    return text_keep(text->len ? g_strchomp(text->str) : "nop");
}

static unsigned choose_stretch(const design *d, const maker *makers, bool of_work)
{
    unsigned best = 1;
    double least = HUGE_VAL;
    for (unsigned stretch = 1; stretch <= LONGEST_STRETCH; stretch++) {
        double cost = STRETCH_COST * stretch;
        const emphasis how = {of_work ? stretch : 0, of_work ? 0 : stretch};
        for (unsigned i = 0; i < d->instructions->len; i++)
            write_one(&makers[i], &g_array_index(d->instructions, built_instruction, i),
                      &makers[i].choice.padded, how, &cost);
        best = cost < least ? stretch : best;
        least = fmin(least, cost);
    }
    return best;
}

static void write_all(const design *d, const maker *m, built_instruction *built)
{
    const choice *c = &m->choice;
    recipe pipelined = c->fit.in_two_operations ? c->lean : c->padded, lean = c->lean;
    pipelined.pipelined = lean.lean = true;
    const struct {
        const recipe *recipe;
        emphasis how;
    } ways[STAND_INS] = {
        [STAND_IN_PADDED] = {&c->padded},
        [STAND_IN_MORE_WORK] = {&c->padded, {.work_stretch = d->work_stretch}},
        [STAND_IN_LATER] = {&c->padded, {.latency_stretch = d->latency_stretch}},
        [STAND_IN_NOT_LATER] = {&c->padded, {.latency_stretch = d->latency_stretch, .off_chain = true}},
        [STAND_IN_LEAN] = {&lean},
        [STAND_IN_PIPELINED] = {&pipelined},
        [STAND_IN_ELSEWHERE] = {&c->elsewhere},
    };
    double ignored = 0;
    for (stand_in which = STAND_IN_PADDED; which < STAND_INS; which++)
        built->text[which] = write_one(m, built, ways[which].recipe, ways[which].how, &ignored);
}

static void maker_clear(void *m)
{
    g_clear_pointer(&((maker *)m)->kit, kit_free);
}

design *design_new(gauge *g, const design_brief *brief, GError **error)
{
    g_autoptr(design) d = g_new0(design, 1);
    d->instructions = VALUES_NEW(built_instruction);
    g_autoptr(GArray) makers = VALUES_NEW(maker);
    g_array_set_clear_func(makers, maker_clear);
    EACH (description, extension, brief->extensions)
        EACH (instruction, proposed, extension->instructions) {
            g_array_append_val(makers, ((maker){kit_for(g, brief, extension, proposed)}));
            maker *m = &g_array_index(makers, maker, makers->len - 1);
            built_instruction built = {extension, proposed};
            const bool wanted = !brief->only || proposed == brief->only || !proposed->proxy.text;
            /* Its result then says that it assumes the proxy. */
            const bool falls_back = m->kit && !kit_is_complete(m->kit) && proposed->proxy.text;
            if (wanted && !falls_back && uses_hardware(brief, proposed) && !choose(g, m, &built, error))
                return NULL;
            if (m->kit && !kit_is_complete(m->kit))
                maker_clear(m);
            g_array_append_val(d->instructions, built);
        }
    const maker *all = (maker *)(void *)makers->data;
    d->work_stretch = choose_stretch(d, all, true);
    d->latency_stretch = choose_stretch(d, all, false);
    for (unsigned i = 0; i < makers->len; i++)
        write_all(d, &all[i], &g_array_index(d->instructions, built_instruction, i));
    return g_steal_pointer(&d);
}

void design_free(design *d)
{
    g_array_unref(d->instructions);
    g_free(d);
}

const built_instruction *design_find(const design *d, const char *intrinsic)
{
    EACH_VALUE (built_instruction, built, d->instructions)
        if (g_str_equal(built->proposed->name, intrinsic))
            return built;
    return NULL;
}
