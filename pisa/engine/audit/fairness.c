#include "pisa/engine/audit/fairness.h"
#include "base/binary/demangle.h"
#include "base/support/text.h"
#include "pisa/engine/audit/profile.h"

/* Compilers turn no longer arms into conditional moves. */
enum { LONGEST_ARM = 8 };

/* A wrong guess costs about as long as 50 instructions, so at this rate they cost a tenth of the time. */
static const double TELLING_MISSES = 0.002;

/* A vectorised loop enters this many times fewer blocks, at the least. One that was unrolled first shows by
 * running fewer instructions than the proposal would. */
static const double FEWER_BLOCKS = 1.5;

static const piece *first_site(const basic_block *block)
{
    EACH_PIECE (p, block)
        if (p->site >= 0)
            return p;
    return NULL;
}

static void refuse(trial *t, const basic_block *block, const char *why)
{
    const piece *p = first_site(block);
    trial_refuse_unfair(
        t, p->place,
        text_intern("%s %s", unit_site_at(block->unit, (unsigned)p->site)->record->mnemonic, why));
}

/* ---- Branches ---- */

typedef struct {
    int next[2];     /* the first two blocks that were seen to follow it, or -1 */
    uint8_t history; /* of which did */
    bool guess[256]; /* by history: which did last time */
    unsigned misses;
} branch;

static branch *follow_branches(const build *b, const GArray *path, double *instructions)
{
    branch *all = g_new(branch, b->blocks->len);
    for (unsigned i = 0; i < b->blocks->len; i++)
        all[i] = (branch){.next = {-1, -1}};
    for (unsigned i = 0; i + 1 < path->len; i++) {
        const uint32_t from = g_array_index(path, uint32_t, i);
        const int to = (int)g_array_index(path, uint32_t, i + 1);
        if (from == BETWEEN_CALLS || (uint32_t)to == BETWEEN_CALLS)
            continue;
        branch *seen = &all[from];
        const bool second = seen->next[0] >= 0 && seen->next[0] != to;
        seen->next[second] = to;
        seen->misses += seen->guess[seen->history] != second;
        seen->guess[seen->history] = second;
        seen->history = (uint8_t)(seen->history << 1 | second);
        *instructions += build_block(b, from)->work.instructions;
    }
    return all;
}

/* Whether running it when it is not needed would do no harm, and cost little. */
static bool could_always_run(const basic_block *block)
{
    EACH_PIECE (p, block) {
        const x86_instruction *code = piece_code(block->unit, p);
        if (!code->known || code->padding || code->flow == FLOW_CALL || code->flow == FLOW_RETURN ||
            (code->accesses && code->access[0].stores) ||
            (p->site >= 0 && site_uses_memory(unit_site_at(block->unit, (unsigned)p->site)->record)))
            return false;
    }
    return block->work.instructions - block->work.in_sites <= (double)LONGEST_ARM;
}

/* An arm leads where the other does, or to the other itself. */
static bool is_short_arm(const build *b, const branch *all, int from, int arm, int other)
{
    const int after = all[arm].next[0];
    if (arm == from || other == from || after == arm || all[arm].next[1] == arm ||
        !could_always_run(build_block(b, (uint32_t)arm)))
        return false;
    return after == other ||
           (after == all[other].next[0] && could_always_run(build_block(b, (uint32_t)other)));
}

static void judge_branches(trial *t, const build *projected)
{
    const build *b = projected;
    double instructions = 0;
    g_autofree branch *all = follow_branches(b, findings_of(t->findings, b)->first_blocks, &instructions);
    for (unsigned from = 0; from < b->blocks->len && trial_alive(t); from++) {
        const basic_block *block = build_block(b, from);
        if (all[from].misses < MAX(32, TELLING_MISSES * instructions) ||
            piece_ending(block->unit, block_piece(block, block->last))->flow != FLOW_BRANCH)
            continue;
        for (int way = 0; way < 2 && trial_alive(t); way++) {
            const int arm = all[from].next[way];
            if (first_site(build_block(b, (uint32_t)arm)) &&
                is_short_arm(b, all, (int)from, arm, all[from].next[!way]))
                refuse(t, build_block(b, (uint32_t)arm),
                       "is in a short arm of a branch that is hard to predict. For a real instruction a "
                       "compiler "
                       "may use a conditional move there, but never for a stand-in. Compute it before the "
                       "condition, and then select; or, to keep the branch, put __asm__ volatile(\"nop\") in "
                       "that arm.");
        }
    }
}

/* ---- Vectors ---- */

/* What ran in one function of a build. */
typedef struct {
    double blocks, instructions; /* a site counts as one */
    unsigned widest;             /* vector that it computes on */
} function_work;

static unsigned widest_operand(const site *record)
{
    unsigned bits = 0;
    EACH_VALUE (site_operand, each, record->operands)
        bits = MAX(bits, each->bits >= 128 ? each->bits : 0);
    return bits;
}

/* Adds the source lines that ran to `lines`; or, unless it `adds`, looks only at the vectors of those. A
 * kernel may have vector code of its own for the baseline, but that is on other lines. */
static function_work work_in(const trial *t, const build *b, const char *function, GHashTable *lines,
                             bool adds)
{
    function_work work = {0};
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const basic_block *block = build_block(b, i);
        if (profile_runs_of_block(t, b, i) == 0 || block_piece(block, block->first)->function != function)
            continue;
        work.blocks += profile_runs_of_block(t, b, i);
        EACH_PIECE (p, block) {
            const x86_instruction *code = piece_code(block->unit, p);
            if (p->site < 0 || piece_ends_site(block->unit, p))
                work.instructions += profile_runs_of_block(t, b, i);
            if (p->site >= 0)
                work.widest =
                    MAX(work.widest, widest_operand(unit_site_at(block->unit, (unsigned)p->site)->record));
            if (adds)
                g_hash_table_add(lines, (void *)p->place);
            if (!code->copies && profile_runs_of_block(t, b, i) > 1 && g_hash_table_contains(lines, p->place))
                work.widest = MAX(work.widest, code->vector_bits);
        }
    }
    return work;
}

static const basic_block *hottest_site(const trial *t, const build *b)
{
    const basic_block *hottest = NULL;
    double most = 0;
    for (unsigned i = 0; i < b->blocks->len; i++)
        if (profile_runs_of_block(t, b, i) > most && first_site(build_block(b, i))) {
            hottest = build_block(b, i);
            most = profile_runs_of_block(t, b, i);
        }
    return hottest;
}

static void judge_vectors(trial *t, const build *baseline, const build *projected)
{
    const basic_block *hottest = hottest_site(t, projected);
    if (!hottest || !trial_alive(t))
        return;
    const char *function = first_site(hottest)->function;
    g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
    const function_work proposed = work_in(t, projected, function, lines, true);
    const function_work today = work_in(t, baseline, function, lines, false);
    const bool does_less =
        FEWER_BLOCKS * today.blocks < proposed.blocks || today.instructions < proposed.instructions;
    if (today.widest > proposed.widest && does_less)
        refuse(t, hottest,
               "is in a loop that the compiler vectorises with its baseline. It might do so with a real "
               "instruction too, but never with a stand-in. Propose the instruction on vectors; or give "
               "-fno-tree-vectorize after --, and the vector code as the kernel's own .baseline.");
}

/* ---- Calls ---- */

/* Without the suffix of a compiler's clone. */
static const char *plain_name(const piece *p)
{
    return p->function ? text_intern("%.*s", (int)strcspn(p->function, "."), p->function) : "";
}

static void note_what_ran(const trial *t, const build *b, GHashTable *lines, GHashTable *functions)
{
    for (unsigned i = 0; i < b->blocks->len; i++) {
        if (profile_runs_of_block(t, b, i) == 0)
            continue;
        g_hash_table_add(functions,
                         (void *)plain_name(block_piece(build_block(b, i), build_block(b, i)->first)));
        EACH_PIECE (p, build_block(b, i))
            g_hash_table_add(lines, (void *)p->place);
    }
}

/* A function whose lines run in the baseline, though it does not, was inlined there. Code that only the
 * projected builds have is the user's own choice. */
static void judge_calls(trial *t, const build *baseline, const build *projected)
{
    if (profile_further_calls(t, projected, baseline) == 0)
        return;
    g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) functions = g_hash_table_new(NULL, NULL);
    note_what_ran(t, baseline, lines, functions);
    for (unsigned i = 0; i < projected->blocks->len; i++)
        EACH_PIECE (p, build_block(projected, i))
            if (profile_runs_of_block(t, projected, i) > 1 && p->place &&
                g_hash_table_contains(lines, p->place) && !g_hash_table_contains(functions, plain_name(p)))
                trial_refuse_unfair(
                    t, p->place,
                    text_intern("the compiler inlines %s with the baseline, but calls it with "
                                "the stand-ins. Mark it always_inline, or else noinline.",
                                symbol_shown_name(plain_name(p))));
}

void fairness_judge(trial *t, const build *projected)
{
    if (!projected->program->includes_headers) /* no compiler has seen a stand-in */
        return;
    judge_branches(t, projected);
    if (!t->findings->today)
        return;
    judge_vectors(t, t->findings->today, projected);
    judge_calls(t, t->findings->today, projected);
}
