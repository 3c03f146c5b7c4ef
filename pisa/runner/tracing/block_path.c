#include "pisa/runner/tracing/block_path.h"
#include "pisa/runner/process.h"

static const uint64_t GOLDEN = 0x9e3779b97f4a7c15;

enum { KEPT_BLOCKS = 1 << 15 };

/* In shared memory, since a whole program runs in a forked child. */
static struct {
    bool other_threads;
    uint64_t surprises;
    block_path now;
    uint32_t kept, first_blocks[KEPT_BLOCKS];
} * trace;

static uint64_t *counts; /* by block */
static bool counting;
static __thread bool own_thread, emulating;

HOOK_HANDLER bool path_is_followed(void)
{
    if (stage->phase != PHASE_RUN || emulating)
        return false;
    if (!own_thread)
        trace->other_threads = true;
    return own_thread;
}

HOOK_HANDLER static void take_step(int64_t token)
{
    trace->now.steps++;
    trace->now.hash = (trace->now.hash + (uint64_t)token) * GOLDEN;
    trace->now.hash ^= trace->now.hash >> 32;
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
    trace->surprises += !foretold;
}

HOOK_HANDLER void path_enter_block(int32_t block)
{
    if (counting)
        foretell(block);
    take_step(~block);
    if (!counting || !program_is_in_timed_code())
        return;
    counts[block]++;
    if (trace->kept < KEPT_BLOCKS)
        trace->first_blocks[trace->kept++] = (uint32_t)block;
}

/* A negative token is the block ~token. Any other is a length that decides how long a library call takes. */
HOOK_HANDLER static void on_step(int64_t token)
{
    if (!path_is_followed())
        return;
    if (token < 0 && (uint64_t)~token < request.blocks)
        path_enter_block((int32_t)~token);
    else
        take_step(token);
}

static void on_site(site_emulator *emulate, unsigned char (*slots)[SLOT_BYTES])
{
    const unsigned flags = x86_float_state(); /* denormals within an instruction are not the kernel's */
    emulating = true;
    emulate(slots);
    x86_set_float_state(flags);
    emulating = false;
}

void path_start(void)
{
    trace = process_map(sizeof *trace);
    counts = process_map((request.blocks + 1) * sizeof *counts);
    counting = own_thread = true;
    hooks_on_step = on_step;
    hooks_on_site = on_site;
}

block_path path_follow(subject *s)
{
    trace->now = (block_path){0};
    subject_run(s, 1);
    counting = false;
    return trace->now;
}

bool path_equals(block_path a, block_path b)
{
    return a.steps == b.steps && a.hash == b.hash;
}

bool path_left_thread(void)
{
    return trace->other_threads;
}

void path_finish(void)
{
    answer.path.other_threads = trace->other_threads;
    answer.path.surprises = trace->surprises;
    g_array_append_vals(answer.counts, counts, request.blocks);
    g_array_append_vals(answer.first_blocks, trace->first_blocks, trace->kept);
}
