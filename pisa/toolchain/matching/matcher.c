#include "pisa/toolchain/matching/matcher.h"
#include "base/support/text.h"
#include "pisa/toolchain/matching/fitting.h"

typedef struct {
    const instruction *proposed;
    const sequence_graph *graph;
} wanted;

typedef struct {
    const search *search;
    const unit *unit;
    bool fits;
    fitting best;
    near_miss miss;
} choice;

static bool take(const binding *found, void *context)
{
    choice *c = context;
    fitting fit;
    if (fitting_find(c->search, found, c->unit, &fit, &c->miss) &&
        (!c->fits || fit.copies < c->best.copies)) {
        c->best = fit;
        c->fits = true;
    }
    return c->fits && c->best.copies == 0;
}

static void replace(GArray *code, const code_window *w, const fitting *fit)
{
    for (unsigned number = 1; number <= w->count; number++)
        if (fit->gone >> (number - 1) & 1)
            code_at(code, w->first + number - 1)->op = number == fit->at ? fit->op : (x86_operation){0};
    block_code_settle(code, w->first, w->first + w->count - 1);
}

static void note_miss(const search *s, near_miss miss, const piece *p, GArray *misses)
{
    miss.proposed = s->proposed;
    miss.function = p->function;
    miss.place = p->place;
    miss.steps = s->graph->count;
    if (!miss.reason && s->has_other_immediates) {
        miss.kind = MISS_IMMEDIATE;
        miss.reason = "its immediates are not those of the sequence, or are out of their range";
    } else if (!miss.reason) {
        miss.steps = s->steps;
        miss.reason = s->lacking;
    }
    if (misses && miss.reason)
        g_array_append_val(misses, miss);
}

static bool may_end(const wanted *each, const x86_operation *op)
{
    EACH (operand, item, each->proposed->operands)
        if (item->role == ROLE_OUTPUT &&
            operations_agree(&each->graph->steps[each->graph->outputs[item->index].index].operation, op))
            return true;
    return false;
}

static void find(GArray *code, const unit *u, const wanted *each, GArray *matches, GArray *misses)
{
    for (unsigned last = 0; last < code->len; last++) {
        if (!may_end(each, &code_at(code, last)->op))
            continue;
        code_window w;
        code_window_open(&w, code, last);
        choice c = {.unit = u};
        search s = {each->proposed, each->graph, &w, take, &c};
        c.search = &s;
        search_run(&s);
        if (c.fits) {
            replace(code, &w, &c.best);
            g_array_append_val(matches, c.best.match);
        } else {
            note_miss(&s, c.miss, code_at(code, last)->piece, misses);
        }
    }
}

static int longer_first(const void *a, const void *b)
{
    return (int)((const wanted *)b)->graph->count - (int)((const wanted *)a)->graph->count;
}

static GArray *sequences_of(const GPtrArray *instructions)
{
    GArray *all = VALUES_NEW(wanted);
    EACH (instruction, proposed, instructions)
        EACH (sequence, each, proposed->replaces)
            g_array_append_val(all, ((wanted){proposed, &each->graph}));
    g_array_sort(all, longer_first);
    return all;
}

static int earlier_first(const void *a, const void *b)
{
    const piece *x = ((const match *)a)->at, *y = ((const match *)b)->at;
    return (x > y) - (x < y);
}

static void match_block(const survey *surveyed, unsigned index, const GArray *sequences, GArray *matches,
                        GArray *misses)
{
    const basic_block *block = survey_block(surveyed, index);
    g_autoptr(GArray) code = block_code_read(block, surveyed->linked, survey_live_out(surveyed, index));
    const unsigned earlier = matches->len;
    EACH_VALUE (wanted, each, sequences)
        find(code, block->unit, each, matches, misses);
    block_code_settle(code, 0, code->len - 1);
    if (matches->len > earlier)
        qsort(&g_array_index(matches, match, earlier), matches->len - earlier, sizeof(match), earlier_first);
    for (unsigned i = earlier; i < matches->len; i++) {
        match *m = &g_array_index(matches, match, i);
        m->live = code_at(code, (unsigned)(m->at - block_piece(block, block->first)))->live;
        survey_find_room(surveyed, index, m);
    }
}

void matcher_run(const survey *code, const GPtrArray *instructions, GArray *matches, GArray *misses)
{
    g_autoptr(GArray) sequences = sequences_of(instructions);
    for (unsigned i = 0; i < code->blocks->len && sequences->len > 0; i++)
        match_block(code, i, sequences, matches, misses);
}

void matcher_run_in(const survey *code, unsigned block, const GPtrArray *instructions, GArray *matches)
{
    g_autoptr(GArray) sequences = sequences_of(instructions);
    match_block(code, block, sequences, matches, NULL);
}
