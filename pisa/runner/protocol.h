/* A user's code runs only in the runner, a child started as `pisa --runner REQUEST`. It reads the file
 * REQUEST, writes its answer to REQUEST.answer, and keeps REQUEST.stage current through a shared mapping, so
 * that pisa can say what it was doing if it dies. Texts in these structures are interned. */
#pragma once
#include "pisa/results/mismatch.h"
#include "pisa/results/steer.h"
#include "pisa/runner/tracing/traced_code.h"
#include "base/support/error.h"

#define RUNNER_FLAG "--runner"
#define ANSWER_SUFFIX ".answer"
#define STAGE_SUFFIX ".stage"

#define RECORDING_TOO_LONG                                                                                   \
    "its results must be replayed, and those of one run would pass the limit of %zu MiB. Give it less "      \
    "work, with "                                                                                            \
    "a smaller --size or other --args."

typedef enum {
    TASK_DESCRIBE, /* the fields of the one subject's PISA_KERNEL */
    TASK_CHECK,    /* every subject must give the outputs of the first */
    TASK_LISTEN,   /* whether any subject prints while it runs */
    TASK_COUNT,    /* the path of the one traced subject */
    TASK_AUDIT,    /* the same, and what its sites' results steer */
    TASK_POOL,     /* prepares fresh inputs: see pool.h */
    TASK_REHEARSE, /* tries replay */
    TASK_TIME,
    TASK_LOOPS, /* times the loops of a gauge: see task_loops.h */
} runner_task;

typedef enum { ENTRY_RUN, ENTRY_REFERENCE, ENTRY_BASELINE } kernel_entry;

/* One function of one build. */
typedef struct {
    const char *label, *library, *kernel;
    kernel_entry entry;
    uint64_t main;  /* of a whole program: its address in the library. Otherwise 0 */
    double timeout; /* seconds for one call */
    bool replays;
    bool flushes; /* it is timed with denormals as zeros */
    bool projected;
} subject_request;

/* How each run of a whole program starts. */
typedef struct {
    const char *work, *snapshot; /* a private folder, and what it must hold before each run */
    const char *temporary;       /* TMPDIR, in that */
    const char *folder;          /* the working folder */
    const char *command;         /* its name and arguments, quoted as for a shell */
    const char *environment;     /* quoted likewise; NULL for pisa's own */
    const char *input;           /* the file on its standard input, or NULL */
} program_start;

/* What happens between two timed calls. Each does more than the one before it. */
typedef enum {
    FEED_SAME,     /* nothing */
    FEED_RESTORED, /* the arrays get prepared contents */
    FEED_PREPARED, /* the kernel is released, and prepared again */
} feed_kind;

typedef struct {
    feed_kind kind;
    unsigned sets;    /* of inputs: 1 unless they must be fresh */
    unsigned period;  /* with FEED_SAME: calls are timed in multiples of this many, unless it is 0 */
    bool fenced;      /* and then no call starts before the last has ended, if this is set */
    const char *pool; /* the file of prepared sets, if there are several */
} feed_plan;

/* A path through this many blocks has too many branches to be learnt. Zen 5 learns some 30,000. */
enum { UNLEARNABLE_STEPS = 1 << 18 };

/* Work that only some calls do. Each figure is 0 if there is none. */
typedef struct {
    unsigned period; /* calls in a row that hold their fair share of what the kernel's own state brings on */
    unsigned sets;   /* of inputs, that hold their fair share of what only some inputs bring on */
    bool used_up;    /* only the first calls after `prepare` do it */
} rare_work;

typedef struct {
    runner_task task;
    GArray *subjects;
    size_t size;
    uint64_t seed;
    GArray *constants; /* of uint64_t, to mix into the inputs; the likeliest first */
    program_start start;
    const char *ignored_lines, *check_command; /* of a whole program */
    bool times_functions;
    uint64_t calls;             /* of those functions in one run, once that is known */
    unsigned blocks;            /* in the traced build */
    GArray *steps;              /* of traced_step */
    bool all_steer, may_record; /* every output counts as steering; those that do will be replayed */
    uint64_t uses;              /* of proposed instructions in one call, if known */
    rare_work rare;             /* that an audit must reach */
    feed_plan feed;
    size_t by_width; /* of a gauge's loops, the last that many: see task_loops.h */
    bool pinned;
    bool finds_clocks, long_turns; /* see turns.h */
    unsigned turn;                 /* which of the allowed CPUs to be pinned to, counting round */
    double seconds;                /* to spend timing */
} runner_request;

typedef struct {
    size_t size, element_bytes;
    const char *unit;
    bool has_reference, has_baseline;
} kernel_facts;

typedef struct {
    unsigned step;
    steer_kind kind;
} steering_step;

/* The cache lines of the sites that use memory. */
typedef struct {
    double of_stand_ins, of_emulations; /* as in a footprint, summed over the uses */
    double distinct;                    /* of the latter */
} lines_touched;

typedef struct {
    const char *refusal; /* why the request is bad input. If set, nothing else is */
    bool unrepeatable;   /* except this: then the refusal says what differed between two runs */
    bool wrong;          /* or this: then it says why the user's check has failed */
    GArray *mismatches;

    kernel_facts kernel;

    struct {
        unsigned rounds;
        int exit_status;
        size_t units;
        uint64_t uses;  /* of proposed instructions, in one call */
        uint64_t calls; /* of the timed functions, in one run */
        comparison compared;
        bool prints;
    } check;

    struct {
        bool other_threads;
        bool varies, follows_inputs; /* from call to call at all; and from one set of inputs to another */
        bool changes_inputs;
        bool garbage_spreads; /* further with each call, for as long as it was followed */
        uint64_t surprises;   /* in one call: turns that its own earlier turns do not foretell */
        rare_work rare;
    } path;
    GArray *counts;       /* of uint64_t: by block, in one call */
    GArray *first_blocks; /* of uint32_t: the start of that call's path */
    GArray *steers;       /* of steering_step */
    GArray *outputs;      /* of site_replay, by site; it may end early */
    struct {
        bool stand_ins, garbage; /* compute with floats, and so could meet one */
        bool met;                /* by the kernel's own instructions, with true results */
    } denormals;
    lines_touched lines;
    feed_kind feed; /* the least that will do */

    double ghz;
    double width_ns;  /* the quickest round of cpu_fill_width */
    double stream_ns; /* for one call: see stream.h */
    GArray *quiet;    /* of double: nanoseconds a unit, by subject */
    GArray *clocks;   /* likewise, if they were asked for and could be measured: GHz while it runs */
    GArray *shares;   /* likewise: the part of a run that its timed functions take */
} runner_answer;

typedef enum {
    PHASE_STARTING,
    PHASE_LOADING,
    PHASE_PREPARE,
    PHASE_RUN,
    PHASE_RELEASE,
    PHASE_UNLOADING
} runner_phase;

/* What is known of a bad memory access. */
typedef enum {
    FAULT_UNKNOWN,
    FAULT_PAST_END,
    FAULT_BEFORE_START,
    FAULT_NULL,
    FAULT_STACK,
    FAULT_MISALIGNED, /* or an address that cannot exist: the CPU reports them alike */
    FAULT_PAST_TAPE,
    FAULT_ELSEWHERE,
} fault_kind;

/* What the sites of a projected build give. */
typedef enum {
    SITES_AS_TIMED, /* garbage, but for what the build replays */
    SITES_TRUE,
    SITES_RECORDING, /* true results, and those that the build replays go on its tape */
    SITES_CHECKING,  /* as timed where every output is replayed; the other sites give true results */
} site_mode;

typedef struct {
    unsigned subject;
    runner_phase phase;
    bool refused; /* the answer is saved, perhaps by a forked child */
    bool garbage; /* the stand-ins' own results are in use */
    bool recording, replaying;

    unsigned loop; /* that is being timed */

    fault_kind fault;
    bool fault_in_input;
    int fault_array;
    uint64_t fault_code; /* the address of the faulting instruction in the subject's library, or 0 */
} runner_stage;

runner_request request_new(runner_task task);
void request_clear(runner_request *request);
bool request_save(const char *path, runner_request *request, GError **error);
bool request_load(const char *path, runner_request *request);

runner_answer answer_new(void);
void answer_clear(runner_answer *answer);
bool answer_save(const char *path, runner_answer *answer);
bool answer_load(const char *path, runner_answer *answer);
