/* Runs the traced copy of a timed build twice. First each site's results are replaced by the emulation's;
 * then they stay garbage. Both runs must pass through the same basic blocks.
 * The subjects are the emulation and the two runs, or one run alone when only its counts are wanted. */
#include "pisa/runner/runner.h"
#include <dlfcn.h>
#include <unistd.h>

enum { LOG_STEPS = 1 << 22, ELEMENTS = 4096, MAX_ROUNDS = 16 };
static const double PATIENCE_NS = 0.25e9;

typedef void emulator(unsigned char (*slots)[64]);

typedef struct {
    uint64_t steps, hash;
} path;

/* In shared memory, since a whole program runs in a forked child. */
static struct {
    bool comparing;
    bool running, other_threads; /* the kernel is running; some of its code ran on another thread */
    int32_t last_block;
    path now, truth;
    int32_t log[LOG_STEPS];
} * trace;

static uint64_t *counts;     /* by block, or NULL */
static emulator **emulators; /* by site */
static __thread bool following;

/* trace_stubs.S saves the kernel's registers around these two. */
void trace_step(int64_t token);
void trace_site(uint64_t site, unsigned char (*slots)[64]);
void trace_step_stub(void), trace_site_avx_stub(void), trace_site_avx512_stub(void), trace_skip_stub(void);

static void diverge(int32_t last_block)
{
    stage->last_block = last_block;
    stage->diverged = 1;
    _exit(STATUS_KERNEL);
}

/* A negative token is the block ~token. Any other is a length that decides how long a library call takes. */
__attribute__((target("general-regs-only"))) void trace_step(int64_t token)
{
    if (!following) {
        trace->other_threads |= trace->running;
        return;
    }
    const uint64_t step = trace->now.steps++;
    trace->now.hash = (trace->now.hash + (uint64_t)token) * 0x9e3779b97f4a7c15 + 1;
    if (!trace->comparing && step < LOG_STEPS)
        trace->log[step] = (int32_t)token;
    if (trace->comparing &&
        (step >= trace->truth.steps || (step < LOG_STEPS && trace->log[step] != (int32_t)token)))
        diverge(trace->last_block);
    if (token < 0) {
        trace->last_block = (int32_t)~token;
        if (counts)
            counts[~token]++;
    }
}

void trace_site(uint64_t site, unsigned char (*slots)[64])
{
    emulators[site](slots);
}

static void install_hooks(const subject *s, bool emulate)
{
    void (**hooks)(void) = (void *)(s->base + get_integer(s->request, "hooks"));
    hooks[0] = trace_step_stub;
    hooks[1] = !emulate                             ? trace_skip_stub
               : __builtin_cpu_supports("avx512bw") ? trace_site_avx512_stub
                                                    : trace_site_avx_stub;
}

static void find_emulators(const json_t *request, const subject *emulation)
{
    emulators = g_new0(emulator *, json_array_size(get(request, "sites")));
    EACH_JSON (intrinsic, get(request, "sites")) {
        g_autofree char *name = g_strconcat("pisa_truth_", json_string_value(intrinsic), NULL);
        emulators[intrinsic_index] = (emulator *)dlsym(emulation->library, name);
        if (!emulators[intrinsic_index])
            runner_refuse("the emulate build lacks %s. Include its header outside any #if.",
                          json_string_value(intrinsic));
    }
}

static void follow(subject *s)
{
    following = trace->running = true;
    subject_run(s, 1);
    following = trace->running = false;
    counts = NULL;
}

/* Timed calls follow each other with nothing restored, so a second call is compared too. */
static json_t *compare_round(subject *all, const arena *source, arena *arrays, arena *expected, bool again)
{
    subject *emulation = &all[0], *truth = &all[1], *garbage = &all[2];
    arena_present(arrays, source, emulation);
    arena_copy_inputs(expected, arrays);
    subject_run(emulation, 1);
    arena_copy_outputs(expected, arrays);
    if (again)
        subject_run(emulation, 1); /* so that any state of its own keeps step */
    subject_release(emulation);

    trace->now = (path){0};
    trace->comparing = false;
    arena_present(arrays, source, truth);
    follow(truth);
    json_t *mismatch = truth->main ? program_mismatch(emulation, truth) : find_mismatch(expected, arrays);
    if (mismatch)
        return mismatch;
    if (again)
        follow(truth);
    subject_release(truth);
    if (trace->other_threads)
        return NULL;

    trace->truth = trace->now;
    trace->now = (path){0};
    trace->comparing = true;
    arena_present(arrays, source, garbage);
    follow(garbage);
    if (again)
        follow(garbage);
    if (trace->now.steps != trace->truth.steps || trace->now.hash != trace->truth.hash)
        diverge(-1);
    subject_release(garbage);
    return NULL;
}

static void compare(const json_t *request, subject *all, arena *source, arena *arrays, json_t *answer)
{
    find_emulators(request, all);
    install_hooks(&all[1], true);
    install_hooks(&all[2], false);
    arena *expected = arena_new(all, source->n, STAGGERED);
    const size_t rounds = all->main ? 1 : CLAMP(ELEMENTS / source->n, 2, MAX_ROUNDS);
    const double deadline = runner_now() + PATIENCE_NS;
    for (unsigned round = 0; round < rounds && (round < 2 || runner_now() < deadline); round++) {
        inputs_fill(source, request, round);
        json_t *mismatch =
            compare_round(all, source, arrays, expected, !all->main && (round == 0 || source->n <= ELEMENTS));
        if (mismatch) {
            put_text(push(answer, "mismatches", mismatch), "build", all[1].label);
            return;
        }
    }
}

json_t *task_audit(const json_t *request, subject *all)
{
    const size_t n = (size_t)get_integer(request, "size"), blocks = (size_t)get_integer(request, "blocks");
    arena *source = arena_new(all, n, STAGGERED), *arrays = arena_new(all, n, GUARD_AFTER);
    trace = runner_map(sizeof *trace);
    const uint64_t *first_call = counts = runner_map((blocks + 1) * sizeof *counts);
    json_t *answer = json_object();
    if (all[1].label) {
        compare(request, all, source, arrays, answer);
    } else {
        install_hooks(all, false);
        inputs_fill(source, request, 0);
        arena_present(arrays, source, all);
        follow(all);
        subject_release(all);
    }
    put(answer, "other_threads", json_boolean(trace->other_threads));
    for (size_t i = 0; i < blocks; i++)
        push(answer, "counts", json_integer((json_int_t)first_call[i]));
    return answer;
}
