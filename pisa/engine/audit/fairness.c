#include "pisa/engine/audit/fairness.h"

/* Compilers turn no longer arms into conditional moves. */
enum { LONGEST_ARM = 8 };

/* A wrong guess costs about as long as 50 instructions, so at this rate they cost a tenth of the time. */
static const double TELLING_MISSES = 0.002;

/* Vectorised code enters this many times fewer blocks, at the least. */
static const double FEWER_BLOCKS = 1.5;

#define EACH_PIECE(p, block)                                                                                 \
    for (const piece *p = block_piece(block, (block)->first); p <= block_piece(block, (block)->last); p++)

static const basic_block *block_at(const build *b, uint32_t index)
{
    return &g_array_index(b->blocks, basic_block, index);
}

static const piece *first_site(const basic_block *block)
{
    EACH_PIECE (p, block)
        if (p->site >= 0)
            return p;
    return NULL;
}

static void refuse(trial *t, const build *b, const basic_block *block, const char *why)
{
    const piece *p = first_site(block);
    t->result->source_line = p->place;
    t->result->failed_build = mode_name(b->mode);
    result_refuse(t->result, RESULT_CONTROL_FLOW, STATUS_KERNEL, "%s: in %s, %s %s",
                  p->place ? p->place : b->program->path, t->kernel,
                  unit_site_at(block->unit, (unsigned)p->site)->record->mnemonic, why);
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
        branch *seen = &all[from];
        const bool second = seen->next[0] >= 0 && seen->next[0] != to;
        seen->next[second] = to;
        seen->misses += seen->guess[seen->history] != second;
        seen->guess[seen->history] = second;
        seen->history = (uint8_t)(seen->history << 1 | second);
        *instructions += block_at(b, from)->work.instructions;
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
        !could_always_run(block_at(b, (uint32_t)arm)))
        return false;
    return after == other || (after == all[other].next[0] && could_always_run(block_at(b, (uint32_t)other)));
}

void fairness_judge_branches(trial *t, const build *projected)
{
    const build *b = projected;
    double instructions = 0;
    g_autofree branch *all = follow_branches(b, findings_of(t->findings, b)->first_blocks, &instructions);
    for (unsigned from = 0; from < b->blocks->len && trial_alive(t); from++) {
        const basic_block *block = block_at(b, from);
        if (all[from].misses < MAX(32, TELLING_MISSES * instructions) ||
            piece_ending(block->unit, block_piece(block, block->last))->flow != FLOW_BRANCH)
            continue;
        for (int way = 0; way < 2 && trial_alive(t); way++) {
            const int arm = all[from].next[way];
            if (first_site(block_at(b, (uint32_t)arm)) &&
                is_short_arm(b, all, (int)from, arm, all[from].next[!way]))
                refuse(t, b, block_at(b, (uint32_t)arm),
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
    double blocks;
    unsigned widest; /* vector that it computes on */
} function_work;

static double runs_of(const trial *t, const build *b, unsigned block)
{
    return (double)g_array_index(findings_of(t->findings, b)->counts, uint64_t, block);
}

/* Adds the source lines that ran to `lines`; or, unless it `adds`, looks only at the vectors of those. A
 * kernel may have vector code of its own for the baseline, but that is on other lines. */
static function_work work_in(const trial *t, const build *b, const char *function, GHashTable *lines,
                             bool adds)
{
    function_work work = {0};
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const basic_block *block = block_at(b, i);
        if (runs_of(t, b, i) == 0 || block_piece(block, block->first)->function != function)
            continue;
        work.blocks += runs_of(t, b, i);
        EACH_PIECE (p, block) {
            const x86_instruction *code = piece_code(block->unit, p);
            if (adds)
                g_hash_table_add(lines, (void *)p->place);
            if (!code->copies && runs_of(t, b, i) > 1 && g_hash_table_contains(lines, p->place))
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
        if (runs_of(t, b, i) > most && first_site(block_at(b, i))) {
            hottest = block_at(b, i);
            most = runs_of(t, b, i);
        }
    return hottest;
}

void fairness_judge_vectors(trial *t, const build *baseline, const build *projected)
{
    const basic_block *hottest = hottest_site(t, projected);
    if (!hottest || !trial_alive(t))
        return;
    const char *function = first_site(hottest)->function;
    g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
    const function_work proposed = work_in(t, projected, function, lines, true);
    const function_work today = work_in(t, baseline, function, lines, false);
    if (today.widest > proposed.widest && FEWER_BLOCKS * today.blocks < proposed.blocks)
        refuse(t, projected, hottest,
               "is in a loop that the compiler vectorises with its baseline. It might do so with a real "
               "instruction too, but never with a stand-in. Propose the instruction on vectors; or give "
               "-fno-tree-vectorize after --, and the vector code as the kernel's own .baseline.");
}
