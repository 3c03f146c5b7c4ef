#include "proxies/hardware/glue.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include <math.h>

static bool is_written(const instruction *proposed, const operand *item)
{
    return item->role == ROLE_OUTPUT && (proposed->proxy.uses & OPERAND(item));
}

/* A pointer that is only stored through has no value to wait for. */
static operand_set sources_of(const instruction *proposed)
{
    operand_set sources = 0;
    EACH (operand, item, proposed->operands)
        sources |= operand_is_source(item) && item->memory != MEMORY_WRITE ? OPERAND(item) : 0;
    return sources;
}

bool glue_is_needed(const instruction *proposed)
{
    EACH (operand, output, proposed->operands)
        if (output->role == ROLE_OUTPUT &&
            (!is_written(proposed, output) ||
             (sources_of(proposed) & ~proposed->proxy.waits_for[output->index])))
            return true;
    return false;
}

/* The input into which the dropped ones can be merged before the proxy, or NULL. Garbage must not reach an
 * address. */
static const operand *choose_carrier(const kit *k)
{
    const instruction *proposed = k->proposed;
    const operand *carrier = NULL;
    EACH (operand, item, proposed->operands) {
        if (item->memory)
            return NULL;
        const bool movable = !item->fixed || operand_holder(proposed, item) != item;
        const bool whole = MAX(item->type->bits, k->main.kind == KIND_VECTOR ? 128 : 0) == k->main.bits;
        if (!carrier && operand_is_source(item) && (proposed->proxy.uses & OPERAND(item)) && !item->folds &&
            item->type->kind == k->main.kind && movable && whole)
            carrier = item;
    }
    return carrier;
}

/* The proxy's own cycles are not counted, so all that a draft knows of afterwards is the glue's. */
static void add_proxy(draft *d, const operand *carrier, const operand *merged, operand_set carried)
{
    const instruction *proposed = d->kit->proposed;
    g_autoptr(GPtrArray) names = strings_new();
    EACH (operand, item, proposed->operands)
        strings_addf(names, "$%s", merged && item == carrier ? merged->name : item->name);
    g_autofree char *text = template_expand(proposed, proposed->proxy.text, names);
    g_autoptr(GPtrArray) statements = template_statements(text);
    EACH (char, statement, statements)
        g_string_append_printf(d->text, "%s\n", statement);
    EACH (operand, output, proposed->operands) {
        operand_set reached = proposed->proxy.waits_for[output->index];
        reached |= carrier && (reached & OPERAND(carrier)) ? carried : 0;
        for (unsigned i = 0; is_written(proposed, output) && i < proposed->operands->len; i++)
            d->ready[output->index][i] = reached >> i & 1 ? 0 : (double)NAN;
    }
}

static void add_merged_proxy(draft *d)
{
    const instruction *proposed = d->kit->proposed;
    const operand_set dropped = sources_of(proposed) & ~proposed->proxy.uses;
    const operand *carrier = dropped ? choose_carrier(d->kit) : NULL, *value = carrier;
    if (carrier) {
        const operand *holder = operand_holder(proposed, carrier);
        const operand *to = holder != carrier ? holder : d->kit->spare[d->kit->main.kind][SPARE_EARLY];
        EACH (operand, item, proposed->operands)
            if (dropped & OPERAND(item))
                value = draft_absorb(d, value, item, to);
    }
    add_proxy(d, carrier, value, dropped);
}

static operand_set reaching(const draft *d, const operand *item)
{
    operand_set inputs = 0;
    EACH (operand, input, d->kit->proposed->operands)
        inputs |=
            item && operand_is_source(input) && !isnan(draft_ready(d, item, input)) ? OPERAND(input) : 0;
    return inputs & sources_of(d->kit->proposed);
}

/* A register in the main file that waits for all that the proxy wrote, and for any input that none of that
 * waits for. */
static const operand *gather(draft *d)
{
    const instruction *proposed = d->kit->proposed;
    const operand *value = NULL, *run = d->kit->spare[d->kit->main.kind][SPARE_RUN];
    EACH (operand, item, proposed->operands)
        if (is_written(proposed, item) && reaching(d, item) == sources_of(proposed))
            return draft_absorb(d, NULL, item, run);
    EACH (operand, item, proposed->operands)
        if (is_written(proposed, item) && (!value || (reaching(d, item) & ~reaching(d, value))))
            value = draft_absorb(d, value, item, run);
    EACH (operand, item, proposed->operands)
        if (reaching(d, item) & OPERAND(item) & ~reaching(d, value))
            value = draft_absorb(d, value, item, run);
    if (!value)
        draft_zero(d, run);
    return value ? value : run;
}

void glue_write(const kit *k, GString *text)
{
    draft d;
    draft_start(&d, k, text);
    add_merged_proxy(&d);
    const operand *value = NULL;
    EACH (operand, output, k->proposed->operands) {
        if (output->role != ROLE_OUTPUT ||
            (is_written(k->proposed, output) && reaching(&d, output) == sources_of(k->proposed)))
            continue;
        value = value ? value : gather(&d);
        draft_deliver(&d, value, output);
    }
}

void glue_write_lean(const kit *k, GString *text)
{
    draft d;
    draft_start(&d, k, text);
    add_proxy(&d, NULL, NULL, 0);
    EACH (operand, output, k->proposed->operands)
        if (output->role == ROLE_OUTPUT && !is_written(k->proposed, output) && !output->tied &&
            output->type->kind != KIND_MASK)
            draft_zero(&d, output);
}
