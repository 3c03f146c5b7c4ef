#include "pisa/runtime/path.h"
#include "pisa/runtime/runtime.h"

static const uint64_t GOLDEN = 0x9e3779b97f4a7c15;

HOOK_HANDLER static void take_step(int64_t token)
{
    board->path.now.steps++;
    board->path.now.hash = (board->path.now.hash + (uint64_t)token) * GOLDEN;
    board->path.now.hash ^= board->path.now.hash >> 32;
}

/* A branch predictor in outline: each table holds what last followed the same 1, 8 or 64 blocks. */
HOOK_HANDLER static void foretell(int32_t block)
{
    enum { TABLES = 3, INDEX_BITS = 14 };
    static const unsigned SHIFTS[TABLES] = {63, 8, 1};
    static uint64_t history[TABLES];
    static int32_t next[TABLES][1 << INDEX_BITS]; /* the block plus one, or 0 */
    bool foretold = false;
    for (unsigned i = 0; i < TABLES; i++) {
        int32_t *guess = &next[i][history[i] * GOLDEN >> (64 - INDEX_BITS)];
        foretold |= *guess == block + 1 || (i == 0 && *guess == 0);
        *guess = block + 1;
        history[i] = (history[i] << SHIFTS[i]) + ((uint64_t)block + 1) * GOLDEN;
    }
    board->path.surprises += !foretold;
}

HOOK_HANDLER void path_enter_block(int32_t block)
{
    path_findings *found = &board->path;
    take_step(~block);
    if (!board->orders.counts)
        return;
    if (!board->orders.whole_program)
        foretell(block);
    board_counts(board)[block].all++;
    if (!runtime_is_in_timed_code())
        return;
    board_counts(board)[block].timed++;
    if (found->kept + 1 >= KEPT_BLOCKS || (board->orders.whole_program && found->keeper != own_lane))
        return;
    if (found->calls != own_lane->link.clock.calls)
        found->first_blocks[found->kept++] = BETWEEN_CALLS;
    found->calls = own_lane->link.clock.calls;
    found->first_blocks[found->kept++] = (uint32_t)block;
}

/* A negative token is the block ~token. Any other is a length that decides how long a library call takes. */
HOOK_HANDLER void path_on_step(int64_t token)
{
    if (!runtime_begin_probe())
        return;
    if (token < 0 && (uint64_t)~token < board->orders.blocks)
        path_enter_block((int32_t)~token);
    else
        take_step(token);
    runtime_end_probe();
}
