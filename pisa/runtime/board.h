/* The runtime is all of pisa that runs inside a user's process. It has two clients: the harness, which calls
 * kernels, and the launcher, which starts whole programs. A client gives its orders and reads the findings on
 * the board: memory that it shares with every thread and child of the code that it runs.
 *
 * The rules, which a test holds the built object to:
 * - Memory comes from mmap, and never from an allocator.
 * - It sets no signal handler or timer, and leaves no descriptor open in a program.
 * - It makes its own system calls, so errno stays as it is. Only program/ calls the C library, to fork and to
 *   pass on the calls that it stands between.
 * - It prints nothing. Where it cannot go on, it leaves a stop_cause, which the client puts into words. */
#pragma once
#include "base/x86/host/cpu.h"
#include "pisa/runtime/flow.h"
#include "pisa/runtime/traced_code.h"

/* What the sites of a projected build give. */
typedef enum {
    SITES_AS_TIMED, /* garbage, but for what the build replays */
    SITES_TRUE,
    SITES_RECORDING, /* true results, and those that the build replays go on its tape */
    SITES_CHECKING,  /* as timed where every output is replayed; the other sites give true results */
} site_mode;

typedef enum { PACE_LIVE, PACE_RECORDING, PACE_REPLAYED } pace_mode;

typedef struct {
    unsigned vector_bits;   /* of the CPU */
    unsigned blocks, steps; /* of the traced build */
    size_t pace_room;       /* bytes for readings of the clock: see program/pace.c */
    bool whole_program, times_functions;
    uint64_t sample; /* the uses of proposed instructions after which the run is stopped; or 0 */
    uint64_t calls;  /* of the timed functions, after which a run on garbage ends; or 0 */
    unsigned lanes;  /* that a run has, if known */
    bool replays;

    /* These change from run to run. */
    site_mode sites;
    bool follows; /* the probes of a traced build */
    bool running; /* and not being prepared or released */
    bool counts;  /* its blocks */
    bool on_timed_inputs, flushes, ends_early;
    pace_mode pace;
} board_orders;

typedef enum {
    STOP_NONE,
    STOP_NO_MEMORY,
    STOP_NO_PATCHING,
    STOP_SAMPLED,
    STOP_MANY_FLOWS,
    STOP_UNSEEN_WRITE,
    STOP_MANY_LANES,
    STOP_OTHER_LANES, /* than the run that was recorded had */
    STOP_LONG_PACE,
} stop_cause;

/* A thread, or a forked process. */
typedef struct {
    _Alignas(2 * CACHE_LINE) thread_link link;
    uint64_t identity; /* the same in every run: it follows from its parent's, and its order there */
    uint64_t children;
    void *start, *argument; /* of a thread: its function */
    const char *tape_end;
    bool inherits_call; /* it was forked within a timed function, whose time is its parent's */
} lane;

typedef struct {
    uint64_t steps, hash;
} block_path;

typedef struct {
    uint64_t timed, all;
} block_counts;

enum { KEPT_BLOCKS = 1 << 15 };

/* Among the kept blocks: the clock waits here for all that came before. */
#define BETWEEN_CALLS UINT32_MAX

typedef struct {
    uint64_t surprises; /* turns that earlier ones do not foretell */
    block_path now;
    const lane *keeper; /* of a whole program: the first to reach a site. Its blocks are kept from there on */
    uint64_t calls;     /* of timed functions, that it had made at the last of those */
    uint32_t kept, first_blocks[KEPT_BLOCKS];
} path_findings;

/* The cache lines of the sites that use memory. */
typedef struct {
    double of_stand_ins, of_emulations; /* as in a footprint, summed over the uses */
    double distinct;                    /* of the latter */
} lines_touched;

typedef struct {
    unsigned flows;
    uint64_t uses;
    bool float_stand_ins; /* have run */
    bool denormals;
    lines_touched lines;
    bool line_seen[1 << 16]; /* by the low bits of its number */
} steering_findings;

enum { FELL_THROUGH = 1, JUMPED = 2 };

typedef struct {
    uint8_t ways; /* that a branch has gone */
    bool tables_differ;
    uint64_t table, lines; /* of a look-up: where that starts, and a bit for each line that was touched */
    uint64_t bytes;        /* that a call like write was given, in the counted run */
} step_habits;

typedef struct {
    uint32_t words; /* of a site's output: the most that its site wrote */
    bool words_vary, has_run;
    step_habits habits;
} step_findings;

typedef enum { TAPE_FITS, TAPE_SHORT, TAPE_LONG, TAPE_FULL, TAPE_OTHER_WORD, TAPE_OTHER_LENGTH } tape_fit;

/* How a run of a whole program went. */
typedef struct {
    uint64_t first_tick, last_tick;
    uint64_t cpu_ns;   /* of all its threads and children */
    uint64_t readings; /* of the clock, by its first thread */
    size_t pace_used;
    tape_fit tape;
    uint64_t tape_word, tape_values[2]; /* the word that differs, in both runs; or their lengths */
} run_findings;

/* Memory that a program's runs map in before their clock starts. */
typedef struct {
    uintptr_t start, end;
    bool writable;
} loaded_range;
enum { MOST_RANGES = 512 };

typedef struct {
    board_orders orders;
    stop_cause stop;
    bool unseen_thread; /* one that has no lane has run traced code */
    unsigned lanes_started;
    int lock; /* of the findings */
    run_findings run;
    size_t pace_length;
    loaded_range ranges[MOST_RANGES]; /* ended by an empty one */
    path_findings path;
    steering_findings steering;
    lane lanes[LIMIT_THREADS];
} shared_board;

/* Arrays follow it, of the lengths in the orders. */
static inline size_t board_flows_room(const board_orders *orders)
{
    return orders->steps > 0 ? LIMIT_FLOWS : 0;
}

static inline size_t board_bytes(const board_orders *orders)
{
    return sizeof(shared_board) + orders->blocks * sizeof(block_counts) +
           orders->steps * (sizeof(traced_step) + sizeof(step_findings)) +
           board_flows_room(orders) * sizeof(value_flow) + orders->pace_room;
}

static inline __attribute__((always_inline)) HOOK_HANDLER block_counts *board_counts(shared_board *b)
{
    return (block_counts *)(b + 1);
}

static inline traced_step *board_steps(shared_board *b)
{
    return (traced_step *)(board_counts(b) + b->orders.blocks);
}

static inline step_findings *board_step_findings(shared_board *b)
{
    return (step_findings *)(board_steps(b) + b->orders.steps);
}

static inline value_flow *board_flows(shared_board *b)
{
    return (value_flow *)(board_step_findings(b) + b->orders.steps);
}

static inline char *board_pace(shared_board *b)
{
    return (char *)(board_flows(b) + board_flows_room(&b->orders));
}
