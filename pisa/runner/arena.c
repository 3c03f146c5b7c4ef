#include "pisa/runner/runner.h"
#include <signal.h>
#include <sys/mman.h>

static const size_t PAGE = 4096, HUGE_PAGE = (size_t)2 << 20, GUARD = (size_t)1 << 20;
static const uint64_t FILLER = 0xa5a5a5a5a5a5a5a5;

static const arena *in_use;

static size_t round_up(size_t value, size_t step)
{
    return (value + step - 1) / step * step;
}

static char *reserve(size_t bytes, int protection)
{
    char *memory = mmap(NULL, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        runner_refuse("there is not enough memory for its arrays. Use a smaller --size.");
    return memory;
}

static uint64_t *guarded(size_t bytes, arena_layout layout)
{
    const size_t span = round_up(bytes, PAGE);
    char *start = reserve(span + 2 * GUARD, PROT_NONE) + GUARD;
    if (mprotect(start, span, PROT_READ | PROT_WRITE) != 0)
        runner_refuse("there is not enough memory for its arrays. Use a smaller --size.");
    return (uint64_t *)(void *)(layout == GUARD_AFTER ? start + span - bytes : start);
}

arena *arena_new(subject *all, size_t n, arena_layout layout)
{
    arena *arrays = g_new0(arena, 1);
    arrays->n = n;
    EACH_SUBJECT (s, all) {
        arrays->inputs = MAX(arrays->inputs, s->kernel.inputs);
        arrays->outputs = MAX(arrays->outputs, s->kernel.outputs);
        arrays->words = MAX(arrays->words, n * s->kernel.words);
    }
    const size_t count = (size_t)arrays->inputs + (size_t)arrays->outputs;
    const size_t bytes = arrays->words * sizeof(uint64_t);
    if (layout != STAGGERED) {
        for (size_t i = 0; i < count; i++)
            arrays->array[i] = guarded(bytes, layout);
        return arrays;
    }
    const size_t stride = round_up(bytes, PAGE) + PAGE / MAX(count, 1) / 64 * 64;
    const size_t total = round_up(count * stride, HUGE_PAGE);
    char *start = reserve(total + HUGE_PAGE, PROT_READ | PROT_WRITE);
    start += -(uintptr_t)start % HUGE_PAGE;
    madvise(start, total, MADV_HUGEPAGE);
    for (size_t i = 0; i < count; i++)
        arrays->array[i] = (uint64_t *)(void *)(start + i * stride);
    return arrays;
}

void arena_copy_inputs(arena *to, const arena *from)
{
    for (int i = 0; i < to->inputs; i++)
        memcpy(to->array[i], from->array[i], to->words * sizeof(uint64_t));
}

void arena_copy_outputs(arena *to, const arena *from)
{
    for (int i = to->inputs; i < to->inputs + to->outputs; i++)
        memcpy(to->array[i], from->array[i], to->words * sizeof(uint64_t));
}

static bool same_arrays(const arena *a, const arena *b, int first, int count)
{
    for (int i = first; i < first + count; i++)
        if (memcmp(a->array[i], b->array[i], a->words * sizeof(uint64_t)) != 0)
            return false;
    return true;
}

bool arena_same_inputs(const arena *a, const arena *b)
{
    return same_arrays(a, b, 0, a->inputs);
}

bool arena_same_outputs(const arena *a, const arena *b)
{
    return same_arrays(a, b, a->inputs, a->outputs);
}

void arena_present(arena *arrays, const arena *source, subject *s)
{
    in_use = arrays;
    arena_copy_inputs(arrays, source);
    s->data = (pisa_data){.n = arrays->n};
    for (int i = 0; i < s->kernel.inputs; i++)
        s->data.in[i] = arrays->array[i];
    for (int i = 0; i < s->kernel.outputs; i++) {
        s->data.out[i] = arrays->array[arrays->inputs + i];
        for (size_t j = 0; j < arrays->words; j++)
            s->data.out[i][j] = FILLER;
    }
    subject_prepare(s);
}

/* The handler is reset as it runs, so on return the fault strikes again and kills the runner. */
static void explain_fault(int number, siginfo_t *info, void *context)
{
    (void)context;
    const uintptr_t address = (uintptr_t)info->si_addr;
    for (int i = 0; in_use && i < in_use->inputs + in_use->outputs; i++) {
        const uintptr_t start = (uintptr_t)in_use->array[i], end = start + in_use->words * sizeof(uint64_t);
        const bool after = address - end < GUARD, input = i < in_use->inputs;
        if (after || start - address - 1 < GUARD)
            g_snprintf(stage->fault, sizeof stage->fault, "it reached %s of %s[%d]",
                       after ? "past the end" : "before the start", input ? "in" : "out",
                       input ? i : i - in_use->inputs);
    }
    if (info->si_code <= 0)
        raise(number);
}

void arena_watch_faults(void)
{
    const struct sigaction action = {.sa_sigaction = explain_fault,
                                     .sa_flags = (int)(SA_SIGINFO | SA_RESETHAND)};
    sigaction(SIGSEGV, &action, NULL);
}
