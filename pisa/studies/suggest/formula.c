#include "pisa/studies/suggest/formula.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

const char *group_input_name(unsigned index)
{
    return text_intern("%c", 'a' + index);
}

const char *group_immediate_name(const group *g, unsigned step)
{
    unsigned earlier = 0;
    for (unsigned i = 0; i < step; i++)
        earlier += g->steps[i].op.has_immediate && g->steps[i].mirrors < 0;
    return text_intern("%c", 'i' + earlier);
}

static const char *word_of(const group_step *step)
{
    return x86_family_of(&step->op)->word;
}

/* The shift left, if the step joins the two halves of a rotation; or -1. */
static int rotation_in(const group *g, const group_step *step)
{
    const bool joins = text_among(word_of(step), "or xor add") && step->op.source_count == 2;
    return joins && step->sources[0] >= 0 && step->sources[1] >= 0 &&
                   g->steps[step->sources[1]].mirrors == step->sources[0]
               ? step->sources[0]
               : -1;
}

/* `words` gets those of its operations, by step. */
static const char *formula_of(const group *g, int source, const char **words)
{
    if (source < 0)
        return group_input_name((unsigned)(-1 - source));
    const int left = rotation_in(g, &g->steps[source]);
    const unsigned index = (unsigned)(left >= 0 ? left : source);
    const group_step *step = &g->steps[index];
    g_autoptr(GPtrArray) arguments = strings_new();
    for (unsigned i = 0; i < step->op.source_count; i++)
        strings_add(arguments, formula_of(g, step->sources[i], words));
    if (step->mirrors >= 0)
        strings_addf(arguments, "%u - %s", x86_element_bits(&step->op),
                     group_immediate_name(g, (unsigned)step->mirrors));
    else if (step->op.has_immediate)
        strings_add(arguments, group_immediate_name(g, index));
    words[source] = left >= 0 ? "rot" : word_of(step);
    return text_intern("%s(%s)", words[source], strings_join(arguments, ", "));
}

const char *group_formula(const group *g)
{
    const char *words[LIMIT_GROUP_LENGTH] = {0};
    return formula_of(g, (int)g->count - 1, words);
}

unsigned group_element_bits(const group *g)
{
    unsigned bits = 0;
    for (unsigned i = g->count; i-- > 0 && bits == 0;)
        bits = x86_element_bits(&g->steps[i].op);
    return bits;
}

const char *group_name(const group *g)
{
    const char *by_step[LIMIT_GROUP_LENGTH] = {0};
    formula_of(g, (int)g->count - 1, by_step);
    g_autoptr(GPtrArray) words = strings_new();
    for (unsigned i = 0; i < g->count; i++)
        if (by_step[i])
            strings_add(words, by_step[i]);
    const bool has_lanes = g->steps[0].op.results[0].bits >= 128;
    return text_intern("%s%s%.0u", has_lanes ? "v" : "", strings_join(words, "_"), group_element_bits(g));
}
