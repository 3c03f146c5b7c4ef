#include "pisa/harness/subject.h"
#include "pisa/harness/faults.h"
#include "pisa/runner/findings.h"
#include "pisa/runner/process.h"
#include "pisa/runtime/runtime.h"
#include <dlfcn.h>
#include <math.h>

enum { DEEPEST_CALLER_BYTES = 1 << 17 };

static void read_kernel(subject *s, const subject_request *asked)
{
    g_autofree char *name = g_strconcat("pisa_kernel_", asked->kernel, NULL);
    const pisa_kernel *found = dlsym(s->library.handle, name);
    if (!found)
        process_refuse("the %s build does not declare it. Keep PISA_KERNEL outside any #if.", s->label);
    pisa_kernel *k = &s->kernel;
    *k = *found;
    k->size = k->size ? k->size : 1024;
    k->words = k->words ? k->words : 1;
    k->unit = k->unit ? k->unit : "element";
    if (k->inputs < 0 || k->inputs > PISA_MAX_ARRAYS || k->outputs < 1 || k->outputs > PISA_MAX_ARRAYS)
        process_refuse(
            "it has .inputs = %d and .outputs = %d. Give at most %d of each, and at least one output.",
            k->inputs, k->outputs, PISA_MAX_ARRAYS);
    if (k->size % 8 || k->words > UINT32_MAX)
        process_refuse(
            "it has .size = %zu and .words = %zu. Give a size that is a multiple of 8, and few words.",
            k->size, k->words);
    if ((unsigned)k->element > PISA_F64)
        process_refuse("its .element is %u. Give PISA_F32 or PISA_F64, or leave it out.",
                       (unsigned)k->element);
    if (!(k->tolerance >= 0 && k->tolerance < 1) || (k->tolerance > 0 && k->element == PISA_WORDS))
        process_refuse(
            "it has .tolerance = %g. Give one from 0 to below 1, with .element = PISA_F32 or PISA_F64.",
            k->tolerance);
    void (*const entries[])(pisa_data *) = {
        [ENTRY_RUN] = k->run, [ENTRY_REFERENCE] = k->reference, [ENTRY_BASELINE] = k->baseline};
    s->run = entries[asked->entry];
    if (!s->run)
        process_refuse("its fields differ between builds. Keep PISA_KERNEL outside any #if.");
}

subject *subjects_load(void)
{
    static subject *all;
    libraries_start();
    all = g_new0(subject, request.subjects->len + 1);
    for (unsigned i = 0; i < request.subjects->len; i++) {
        const subject_request *asked = &g_array_index(request.subjects, subject_request, i);
        subject *s = &all[i];
        *s = (subject){.label = asked->label, .index = i, .replays = asked->replays};
        library_copy(&s->library, asked->library);
        process_enter(i, PHASE_LOADING);
        library_load(&s->library);
        process_leave();
        read_kernel(s, asked);
    }
    return all;
}

/* The last subject's timeout goes on running, for what the C library destroys only at exit. */
void subjects_unload(subject *all)
{
    EACH_SUBJECT (s, all) {
        process_enter(s->index, PHASE_UNLOADING);
        library_unload(&s->library);
    }
}

arena_shape subjects_shape(subject *all)
{
    arena_shape shape = {.n = request.inputs.size, .element = all->kernel.element};
    EACH_SUBJECT (s, all) {
        shape.inputs = MAX(shape.inputs, s->kernel.inputs);
        shape.outputs = MAX(shape.outputs, s->kernel.outputs);
        shape.words = MAX(shape.words, shape.n * s->kernel.words);
    }
    return shape;
}

size_t subject_units(const subject *s)
{
    return s->kernel.work ? s->kernel.work(request.inputs.size) : request.inputs.size;
}

static void run_untimed(subject *s, void (*function)(pisa_data *), runner_phase phase)
{
    board->orders.running = false; /* a call in a forked copy may have crashed */
    if (!function)
        return;
    if (!s->plain_upkeep)
        library_switch_sites(&s->library, SITES_TRUE);
    process_enter(s->index, phase);
    function(&s->data);
    process_leave();
}

void subject_reseed(void)
{
    srand(1);
    srand48(1);
}

void subject_prepare(subject *s, arena *arrays, const arena *source)
{
    faults_watch_arrays(arrays);
    arena_copy_inputs(arrays, source);
    arena_fill_outputs(arrays);
    s->data = (pisa_data){.n = arrays->shape.n};
    for (int i = 0; i < s->kernel.inputs; i++)
        s->data.in[i] = arrays->array[i];
    for (int i = 0; i < s->kernel.outputs; i++)
        s->data.out[i] = arrays->array[arrays->shape.inputs + i];
    subject_reseed();
    run_untimed(s, s->kernel.prepare, PHASE_PREPARE);
    if (s->data.refusal)
        process_refuse("it refuses n = %zu: %s", s->data.n, s->data.refusal);
}

void subject_release(subject *s)
{
    run_untimed(s, s->kernel.release, PHASE_RELEASE);
}

void subject_get_ready(subject *s)
{
    library_switch_sites(&s->library, s->sites);
    process_enter(s->index, PHASE_RUN);
    board->orders.running = true;
}

/* In nanoseconds. */
static double cost_of_a_fence(void)
{
    enum { FENCES = 512, TRIES = 8 };
    static double least = HUGE_VAL;
    for (int tries = isinf(least) ? TRIES : 0; tries > 0; tries--) {
        const double start = process_nanoseconds();
        for (int i = 0; i < FENCES; i++)
            x86_finish_instructions();
        least = fmin(least, (process_nanoseconds() - start) / (double)FENCES);
    }
    return least;
}

static double call_plainly(subject *s, size_t calls)
{
    void (*const run)(pisa_data *) = s->run;
    const double start = process_nanoseconds();
    for (size_t i = 0; i < calls; i++)
        run(&s->data);
    return process_nanoseconds() - start;
}

/* For calls that need their tape rewound, or must not overlap. */
static double call_with_care(subject *s, size_t calls)
{
    void (*const run)(pisa_data *) = s->run;
    thread_link *link = &own_lane->link;
    const char *tape = s->library.tape;
    const bool fenced = request.feed.fenced;
    const double fences = fenced ? (double)calls * cost_of_a_fence() : 0, start = process_nanoseconds();
    for (size_t i = 0; i < calls; i++) {
        link->cursor = tape;
        run(&s->data);
        if (fenced)
            x86_finish_instructions();
    }
    const double taken = process_nanoseconds() - start;
    s->library.tape_reached = link->cursor;
    return fmax(taken - fences, taken / 2);
}

static double call(subject *s, size_t calls)
{
    own_lane->link.uses = 0;
    const double taken =
        s->library.tape || request.feed.fenced ? call_with_care(s, calls) : call_plainly(s, calls);
    s->library.uses = own_lane->link.uses;
    return taken;
}

/* A tape may hold addresses on the stack, so every call that uses one starts at the same depth. */
static __attribute__((noinline, no_sanitize("address"))) double call_at_fixed_depth(subject *s, size_t calls)
{
    static uintptr_t depth;
    const uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    if (!depth)
        depth = here - DEEPEST_CALLER_BYTES;
    void *padding = __builtin_alloca(here - depth);
    __asm__ volatile("" : : "r"(padding) : "memory");
    return call(s, calls);
}

double subject_go(subject *s, size_t calls)
{
    const library *lib = &s->library;
    const unsigned modes = x86_float_state();
    const bool flushes = g_array_index(request.subjects, subject_request, s->index).flushes;
    if (flushes && s->sites == SITES_AS_TIMED)
        x86_flush_denormals();
    const double taken = lib->tape ? call_at_fixed_depth(s, calls) : call(s, calls);
    if (flushes)
        x86_set_float_state(modes);
    board->orders.running = false;
    process_leave();
    const bool replayed =
        lib->tape && calls > 0 && (s->sites == SITES_AS_TIMED || s->sites == SITES_CHECKING);
    if (replayed && lib->tape_reached != lib->tape_end)
        findings_refuse_tape(
            &(run_findings){.tape = lib->tape_reached > lib->tape_end ? TAPE_SHORT : TAPE_LONG});
    return taken;
}

double subject_run(subject *s, size_t calls)
{
    subject_get_ready(s);
    return subject_go(s, calls);
}
