#include "pisa/engine/matches.h"
#include "base/binary/demangle.h"
#include "base/support/text.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/toolchain/matching/placing.h"

enum { MOST_LINES = 200, MOST_MISSES = 20 };

static int most_run_first(const void *a, const void *b)
{
    const double x = ((const matched_line *)a)->runs, y = ((const matched_line *)b)->runs;
    return (x < y) - (x > y);
}

static const char *key_of(const char *function, const char *place)
{
    return text_intern("%s %s", function, place ? place : "");
}

static void add_site(GArray *lines, GHashTable *indices, const instruction *proposed, const piece *p,
                     double runs)
{
    const char *key = text_intern("%s %s", proposed->mnemonic, key_of(p->function, p->place));
    if (!g_hash_table_contains(indices, key)) {
        g_hash_table_insert(indices, (void *)key, GUINT_TO_POINTER(lines->len));
        g_array_append_val(
            lines, ((matched_line){text_keep(proposed->mnemonic), symbol_short_name(p->function), p->place}));
    }
    matched_line *line =
        &g_array_index(lines, matched_line, GPOINTER_TO_UINT(g_hash_table_lookup(indices, key)));
    line->sites++;
    line->runs += runs;
}

/* `hottest` gets, by the key of each line, how often that ran. */
static void find_lines(const trial *t, const build *proxy, GArray *lines, GHashTable *hottest)
{
    g_autoptr(GHashTable) indices = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < proxy->blocks->len; i++) {
        const basic_block *block = build_block(proxy, i);
        const double runs = profile_runs_of_block(t, proxy, i);
        EACH_PIECE (p, block) {
            const instruction *proposed = piece_ends_site(block->unit, p)
                                              ? unit_site_at(block->unit, (unsigned)p->site)->proposed
                                              : NULL;
            if (proposed && proposed->replaces->len > 0 && (runs > 0 || !findings_of(t->findings, proxy)))
                add_site(lines, indices, proposed, p, runs);
            const char *key = runs > 0 ? key_of(p->function, p->place) : NULL;
            if (key && runs > (double)GPOINTER_TO_SIZE(g_hash_table_lookup(hottest, key)))
                g_hash_table_insert(hottest, (void *)key, GSIZE_TO_POINTER((size_t)runs));
        }
    }
    g_array_sort(lines, most_run_first);
    g_array_set_size(lines, MIN(lines->len, MOST_LINES));
}

typedef struct {
    const near_miss *miss;
    double runs;
} weighed_miss;

/* Code that ran comes first, and of that the misses that came nearest. */
static int nearest_first(const void *a, const void *b)
{
    const weighed_miss *x = a, *y = b;
    const double order[][2] = {{x->runs > 0, y->runs > 0},
                               {x->miss->steps, y->miss->steps},
                               {x->miss->kind > MISS_IMMEDIATE, y->miss->kind > MISS_IMMEDIATE},
                               {x->runs, y->runs}};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (order[i][0] != order[i][1])
            return order[i][0] > order[i][1] ? -1 : 1;
    return 0;
}

static missed_line describe(const weighed_miss *each)
{
    const near_miss *miss = each->miss;
    const char *reason =
        miss->kind > MISS_PARTLY
            ? miss->reason
            : text_intern("it has %u of the instructions, but nothing like '%s'", miss->steps, miss->reason);
    return (missed_line){text_keep(miss->proposed->mnemonic), symbol_short_name(miss->function), miss->place,
                         reason, each->runs};
}

static void warn_of_no_match(const trial *t, const instruction *proposed, const GArray *weighed)
{
    const char *nearest = "No instruction is like its last. Compare it with the code that 'pisa mca' lists.";
    for (unsigned i = weighed->len; i-- > 0;) {
        if (g_array_index(weighed, weighed_miss, i).miss->proposed != proposed)
            continue;
        const missed_line line = describe(&g_array_index(weighed, weighed_miss, i));
        nearest = text_intern("The nearest is in %s%s%s: %s.", line.function, line.line ? ", at " : "",
                              line.line ? line.line : "", line.reason);
    }
    WARN(t->result->warnings, WARN_NO_MATCH, FACT(mnemonic, proposed->mnemonic), FACT(nearest, nearest),
         FACT(description, text_intern("%s:%d", proposed->extension->path,
                                       ((const sequence *)proposed->replaces->pdata[0])->code.line)));
}

static void list_misses(const GArray *weighed, GArray *lines)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    EACH_VALUE (weighed_miss, each, weighed) {
        const near_miss *miss = each->miss;
        if (lines->len < MOST_MISSES && each->runs > 0 && miss->kind > MISS_PARTLY &&
            g_hash_table_add(seen, (void *)text_intern("%p %s", (const void *)miss->proposed,
                                                       key_of(miss->function, miss->place))))
            g_array_append_vals(lines, (missed_line[]){describe(each)}, 1);
    }
}

void matches_report(const trial *t, const build *proxy)
{
    result *r = t->result;
    if (!proxy->misses || r->matches || !trial_alive(t))
        return;
    g_autoptr(GHashTable) hottest = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) weighed = VALUES_NEW(weighed_miss);
    find_lines(t, proxy, r->matches = VALUES_NEW(matched_line), hottest);
    EACH_VALUE (near_miss, miss, proxy->misses) {
        const void *runs = g_hash_table_lookup(hottest, key_of(miss->function, miss->place));
        g_array_append_val(weighed, ((weighed_miss){miss, (double)GPOINTER_TO_SIZE(runs)}));
    }
    g_array_sort(weighed, nearest_first);
    list_misses(weighed, r->misses = VALUES_NEW(missed_line));
    EACH (description, extension, proxy->program->extensions)
        EACH (instruction, proposed, extension->instructions)
            if (proposed->replaces->len > 0 && build_has_instruction(proxy, extension, proposed) &&
                profile_runs_of(t, proxy, proposed->name) == 0 &&
                (findings_of(t->findings, proxy) || !build_uses(proxy, proposed->name)) && !t->measures_error)
                warn_of_no_match(t, proposed, weighed);
}
