/* A user's code runs only under the runner, a child started as `pisa --runner REQUEST`: a kernel in its
 * harness, and a whole program from its launcher. It reads the file REQUEST, writes its answer to
 * REQUEST.answer, and keeps REQUEST.stage current through a shared mapping, so that pisa can say what it was
 * doing if it dies. Texts in these structures are interned. */
#pragma once
#include "pisa/results/mismatch.h"
#include "pisa/results/steer.h"
#include "pisa/runtime/board.h"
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
    TASK_GATE,     /* a whole program's native build, and then its baseline, which must be like that */
    TASK_CHECK,    /* every subject must give the outputs of the first */
    TASK_LISTEN,   /* whether any subject prints while it runs */
    TASK_COUNT,    /* the path of the one traced subject */
    TASK_AUDIT,    /* the same, and what its sites' results steer */
    TASK_SAMPLE,   /* in which functions the one subject spends its time */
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
    const char
        *files;     /* of a whole program, quoted as for a shell: each file, and its place. NULL if native */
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
    const char *surroundings;    /* the file with all else: see launcher/surroundings.h */
    const char *stray;           /* see x86_emit_link */
} program_start;

/* What the gate and the check find out about a whole program. */
typedef struct {
    int exit_status;
    uint64_t calls;   /* of the timed functions, in one run */
    unsigned lanes;   /* its threads and forked children, with the first */
    double at_once;   /* how many of those work at once in the timed code, on average */
    bool shares_work; /* among those, or with programs that it starts; so it is not kept to one CPU */
    bool paced;       /* it chooses how much to do by the clock, so each run gets the same readings */
} program_facts;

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

/* For any task on a kernel. */
typedef struct {
    size_t size;
    uint64_t seed;
    GArray *constants; /* of uint64_t, to mix in; the likeliest first */
} inputs_request;

/* For any task on a whole program. */
typedef struct {
    program_start start; /* its `work` is NULL for a kernel */
    const char *ignored_lines, *check_command;
    bool times_functions;
    program_facts known;
} program_request;

/* For TASK_COUNT, TASK_AUDIT, TASK_SAMPLE and TASK_POOL. */
typedef struct {
    unsigned blocks;    /* in the traced build */
    unsigned functions; /* in the sampled one */
    GArray *steps;      /* of traced_step */
    uint64_t sample;    /* the uses of proposed instructions after which to stop; or 0 */
    rare_work rare;     /* that an audit must reach */
} trace_request;

/* For TASK_TIME and TASK_LOOPS. */
typedef struct {
    bool pinned;
    bool finds_clocks, long_turns; /* see turns.h */
    unsigned turn;                 /* which of the allowed CPUs to be pinned to, counting round */
    double seconds;
} timing_request;

/* For TASK_LOOPS: see task_loops.h. */
typedef struct {
    size_t count, by_width;
} loops_request;

typedef struct {
    runner_task task;
    GArray *subjects;
    inputs_request inputs;
    feed_plan feed;
    program_request program;
    trace_request trace;
    timing_request timing;
    loops_request loops;
} runner_request;

typedef struct {
    size_t size, element_bytes;
    const char *unit;
    bool has_reference, has_baseline;
} kernel_facts;

/* One that has run. */
typedef struct {
    unsigned step;
    unsigned words; /* of memory, that its replay needs room for */
} site_output;

typedef struct {
    const char *refusal; /* why the request is bad input. If set, nothing else is */
    bool unrepeatable;   /* except this: then the refusal says what differed between two runs */
    bool wrong;          /* or this: then it says why the user's check has failed */
    bool unlike_native;  /* or this: then it says how the baseline differs from the native build */
    GArray *mismatches;

    kernel_facts kernel;
    program_facts program;
    struct {
        double native_ns, baseline_ns; /* from the start of the process to its end */
    } gate;

    struct {
        unsigned rounds;
        size_t units;
        uint64_t uses; /* of proposed instructions, in one call */
        comparison compared;
        bool prints;
    } check;

    struct {
        bool unseen_thread;          /* that has no lane */
        bool varies, follows_inputs; /* from call to call at all; and from one set of inputs to another */
        bool sampled;                /* the run was stopped early */
        bool changes_inputs;
        bool garbage_spreads; /* further with each call, for as long as it was followed */
        uint64_t surprises;   /* in one call: turns that its own earlier turns do not foretell */
        rare_work rare;
    } path;
    GArray *counts;          /* of uint64_t: by block, in one call; or the samples, by function */
    GArray *first_blocks;    /* of uint32_t: the start of that call's path */
    GArray *all_counts;      /* as the first, with those outside the timed functions */
    GArray *flows, *outputs; /* of value_flow, and of site_output */
    GArray *habits;          /* of step_habits, by step */
    struct {
        bool stand_ins; /* compute with floats, and so could meet one */
        bool met;       /* by the kernel's own instructions, with true results */
    } denormals;
    lines_touched lines;
    feed_kind feed; /* the least that will do */

    double ghz;
    double width_ns;  /* the quickest round of cpu_fill_width */
    double stream_ns; /* for one call: see stream.h */
    GArray *quiet;    /* of double: nanoseconds a unit, by subject */
    GArray *clocks;   /* likewise, if they were asked for and could be measured: GHz while it runs */
    GArray *shares;   /* likewise: the part of a run that its timed functions take */
    GArray *by_set; /* of double, if each set of inputs ran once: its nanoseconds, by subject and then set */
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
