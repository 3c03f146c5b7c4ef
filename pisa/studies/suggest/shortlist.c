#include "pisa/studies/suggest/shortlist.h"
#include "base/support/progress.h"
#include "base/support/text.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/studies/suggest/formula.h"
#include "pisa/toolchain/matching/matcher.h"
#include "proxies/checking/effects.h"
#include "proxies/reading/description.h"

/* Groups overlap, and may not be replaceable. So this many are searched for in earnest. */
enum { SEARCHED = 32 };

/* As shares of the instructions that run: the least that a block must have, and that a candidate must save.
 */
static const double HOT_BLOCK = 1e-5, LEAST_SAVED = 0.005;

static int most_saved_first(const void *a, const void *b)
{
    const candidate *x = a, *y = b;
    if (x->saved > y->saved || x->saved < y->saved)
        return x->saved > y->saved ? -1 : 1;
    return x->group->count != y->group->count ? (int)x->group->count - (int)y->group->count
                                              : strcmp(x->group->key, y->group->key);
}

static void keep_best(GArray *candidates, unsigned most, double least)
{
    g_array_sort(candidates, most_saved_first);
    unsigned count = 0;
    while (count < MIN(most, candidates->len) && g_array_index(candidates, candidate, count).saved > least)
        count++;
    g_array_set_size(candidates, count);
    g_autoptr(GPtrArray) names = strings_new();
    EACH_VALUE (candidate, c, candidates) {
        c->name = group_name(c->group);
        for (unsigned number = 2; strings_have(names, c->name); number++)
            c->name = text_intern("%s_%u", group_name(c->group), number);
        strings_add(names, c->name);
    }
}

description *shortlist_describe(const GArray *candidates, const char *cc, GError **error)
{
    g_autofree char *text = candidates_describe(candidates);
    g_autoptr(description) extension = description_parse(SUGGESTED_EXTENSION ".yaml", text, error);
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, extension);
    return extension && effects_decode(one, cc, true, error) ? g_steal_pointer(&extension) : NULL;
}

static double loads_added(const match *m)
{
    double loads = 0;
    EACH (operand, item, m->proposed->operands)
        loads += m->loaded_bits[item->index] > 0 && !item->folds;
    return loads;
}

static void count_matches(const trial *t, const build *baseline, const survey *code, const GArray *hot,
                          instruction *proposed, candidate *c)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, proposed);
    c->saved = 0;
    EACH_VALUE (unsigned, block, hot) {
        g_autoptr(GArray) matches = VALUES_NEW(match);
        const double runs = profile_runs_of_block(t, baseline, *block);
        matcher_run_in(code, *block, one, matches);
        c->uses += runs * matches->len;
        EACH_VALUE (match, m, matches)
            c->saved += runs * (m->gone_count - 1 - loads_added(m));
    }
}

bool shortlist_make(const trial *t, const build *baseline, group_bounds bounds, GHashTable *groups,
                    GArray *candidates, GError **error)
{
    progress("mining the hot code of %s", t->kernel);
    const double all = profile_work(t, baseline).instructions;
    g_autoptr(survey) code = survey_new(baseline->units, baseline->blocks, baseline->timed, true);
    g_autoptr(GArray) hot = VALUES_NEW(unsigned);
    for (unsigned i = 0; i < baseline->blocks->len; i++) {
        const double runs = profile_runs_of_block(t, baseline, i);
        if (runs * build_block(baseline, i)->work.instructions <= HOT_BLOCK * all)
            continue;
        g_array_append_val(hot, i);
        groups_mine(groups, code, i, runs, bounds);
    }
    g_autoptr(GList) found = g_hash_table_get_values(groups);
    for (const GList *at = found; at; at = at->next) {
        const group *g = at->data;
        g_array_append_val(candidates, ((candidate){g, .saved = g->runs * (g->count - 1)}));
    }
    keep_best(candidates, SEARCHED, 0);
    if (candidates->len == 0)
        return true;
    g_autoptr(description) extension =
        shortlist_describe(candidates, baseline->program->tools->options->cc, error);
    for (unsigned i = 0; extension && i < candidates->len; i++)
        count_matches(t, baseline, code, hot, extension->instructions->pdata[i],
                      &g_array_index(candidates, candidate, i));
    keep_best(candidates, LIMIT_SUGGESTIONS, LEAST_SAVED * all);
    return extension != NULL;
}
