#include "pisa/engine/timing/loop_times.h"
#include "pisa/engine/job.h"
#include "pisa/engine/timing/loop_cache.h"
#include "pisa/harness/tasks/task_loops.h"
#include "base/support/system/files.h"
#include "base/support/progress.h"
#include "base/support/stats.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_loop.h"
#include <math.h>

/* Every library starts with two loops of its own. */
enum { CLOCK, WIDTH, OWN_LOOPS };

/* Processes run until two in a row change no time, on a core that is not crowded. */
enum { FEWEST_PROCESSES = 4, MOST_PROCESSES = 24, CALM_PROCESSES = 2, PATIENCE_SECONDS = 30 };
static const double CHANGE = 0.02, ROUGH_CHANGE = 0.08, PROCESS_SECONDS = 0.004;

typedef struct {
    const char *cc;
    GPtrArray *loops;
    double least_crowding; /* that has ever been seen here */
    double crowding, ghz;
} batch;

static char *assemble(const batch *b, GError **error)
{
    g_autoptr(GString) text = g_string_new(".section .note.GNU-stack,\"\",@progbits\n");
    x86_emit_loop(text, LOOP_NAME "0", "", x86_clock_body());
    x86_emit_loop(text, LOOP_NAME "1", "", x86_width_body());
    unsigned number = OWN_LOOPS;
    EACH (gauge_loop, loop, b->loops)
        x86_emit_loop(text, text_intern(LOOP_NAME "%u", number++), loop->setup, loop->body);
    g_autofree char *source = scratch_path("loops.s"), *library = scratch_path("loops.so");
    g_autoptr(child) linker = child_new(b->cc, "-shared", "-nostdlib", source, "-o", library, NULL);
    if (!file_write(source, text->str, error) || !child_run(linker, error))
        return NULL;
    if (child_succeeded(linker))
        return g_steal_pointer(&library);
    return FAIL_NULL(
        error, STATUS_HOST,
        "'%s' cannot assemble the loops that measure this CPU. Use a newer compiler and binutils.\n%.600s",
        b->cc, linker->err->str);
}

static job *job_for(const batch *b, const char *library, unsigned turn)
{
    job *j = job_without_trial(TASK_LOOPS);
    const subject_request subject = {"loops", text_keep(library), .timeout = PATIENCE_SECONDS};
    g_array_append_val(j->request.subjects, subject);
    j->request.loops.count = OWN_LOOPS + b->loops->len;
    EACH (gauge_loop, loop, b->loops)
        j->request.loops.by_width += loop->by_width;
    j->request.timing.pinned = true;
    j->request.timing.turn = turn;
    j->request.timing.seconds = PROCESS_SECONDS;
    return j;
}

/* A busy neighbour slows a loop, but can also slow the clock beside it. So the least reading is not taken,
 * but one just above it. */
static double settled(const GArray *readings)
{
    return stats_quantile_of(readings, fmin(1, MAX(1, readings->len / 6) / fmax(1, readings->len - 1)));
}

/* Adds a process's readings to each loop's list, and gives whether any loop's time has changed. */
static bool take_times(const batch *b, GPtrArray *readings, const GArray *times)
{
    bool changed = false;
    for (unsigned i = 0; i < times->len; i++) {
        if (i == readings->len)
            g_ptr_array_add(readings, VALUES_NEW(double));
        const double before = settled(readings->pdata[i]);
        g_array_append_val(readings->pdata[i], g_array_index(times, double, i));
        const double now = settled(readings->pdata[i]);
        const bool rough = i >= OWN_LOOPS && ((gauge_loop *)b->loops->pdata[i - OWN_LOOPS])->rough;
        changed |= i != CLOCK &&
                   (now == LOOP_UNTIMED || !(fabs(now - before) < (rough ? ROUGH_CHANGE : CHANGE) * now));
    }
    return changed;
}

/* Gives up the loop that killed the runner, with the others of its form. */
static bool drop_culprit(batch *b, const job *j, GError **error)
{
    const unsigned index = j->stage.loop - OWN_LOOPS;
    if (j->stage.loop < OWN_LOOPS || index >= b->loops->len)
        return FAIL(error, STATUS_HOST, "the process that measures this CPU %s. Run 'pisa doctor'. %s",
                    child_describe(j->process), j->answer.refusal ? j->answer.refusal : "");
    const gauge_loop *culprit = b->loops->pdata[index];
    for (unsigned i = b->loops->len; i-- > 0;)
        if (i == index || (culprit->risk && ((gauge_loop *)b->loops->pdata[i])->risk == culprit->risk))
            g_ptr_array_remove_index(b->loops, i);
    return true;
}

static int width_last(const void *a, const void *b)
{
    return (*(gauge_loop *const *)a)->by_width - (*(gauge_loop *const *)b)->by_width;
}

static bool run_batch(batch *b, GError **error)
{
    g_ptr_array_sort(b->loops, width_last);
    g_autofree char *library = assemble(b, error);
    if (!library)
        return false;
    g_autoptr(GPtrArray) readings = LIST_NEW(g_array_unref);
    for (unsigned turn = 0, calm = 0; turn < MOST_PROCESSES; turn++) {
        g_autoptr(job) j = job_for(b, library, turn);
        if (!jobs_run(&j, 1, error))
            return false;
        if (!j->answered || j->answer.refusal)
            return drop_culprit(b, j, error) && run_batch(b, error);
        calm = take_times(b, readings, j->answer.quiet) ? 0 : calm + 1;
        b->ghz = (double)X86_CLOCK_CYCLES / settled(readings->pdata[CLOCK]);
        b->crowding = settled(readings->pdata[WIDTH]) * (double)X86_CLOCK_CYCLES;
        if (b->loops->len == 0 || (turn + 1 >= FEWEST_PROCESSES && calm >= CALM_PROCESSES &&
                                   !is_more_crowded(b->crowding, b->least_crowding)))
            break;
    }
    for (unsigned i = 0; i < b->loops->len; i++) {
        const double rounds = settled(readings->pdata[OWN_LOOPS + i]);
        if (rounds == LOOP_UNTIMED)
            return FAIL(error, STATUS_HOST,
                        "this CPU's clock is too unsteady to measure instructions by. Stop other work, and "
                        "try again.");
        ((gauge_loop *)b->loops->pdata[i])->cycles = rounds * (double)X86_CLOCK_CYCLES;
    }
    return true;
}

static GPtrArray *take_untried(const gauge *g)
{
    GPtrArray *untried = g_ptr_array_new();
    EACH (gauge_loop, loop, g->loops) {
        if (!loop->tried)
            g_ptr_array_add(untried, loop);
        loop->tried = true;
    }
    return untried;
}

bool loops_time(gauge *g, const char *cc, bool keeps, double *ghz, GError **error)
{
    g_autoptr(GPtrArray) untried = take_untried(g);
    g_autoptr(GPtrArray) unknown = g_ptr_array_new();
    if (untried->len == 0)
        return true;
    progress("measuring this CPU");
    g_autoptr(loop_cache) cache = loop_cache_open();
    batch b = {cc, unknown, loop_cache_least_crowding(cache), g->crowding};
    if (keeps && g->crowding == 0 &&
        !run_batch(&b, error)) /* with no loops, to learn how crowded the core is now */
        return false;
    g->crowding = b.crowding;
    EACH (gauge_loop, loop, untried)
        if (!keeps || isnan(loop->cycles = loop_cache_find(cache, loop, b.crowding)))
            g_ptr_array_add(unknown, loop);
    if (unknown->len > 0 && !run_batch(&b, error))
        return false;
    if (keeps && unknown->len > 0) {
        EACH (gauge_loop, loop, unknown)
            loop_cache_add(cache, loop, b.crowding);
        loop_cache_save(cache);
    }
    if (ghz)
        *ghz = b.ghz;
    gauge_refresh(g);
    return true;
}

void loops_time_width(const char *cc, double hoped)
{
    gauge_loop width = {.setup = "", .body = x86_width_body()};
    g_autoptr(GPtrArray) loops = g_ptr_array_new();
    g_ptr_array_add(loops, &width);
    batch b = {cc, loops, hoped};
    g_autoptr(loop_cache) cache = loop_cache_open();
    if (!run_batch(&b, NULL) || b.crowding >= loop_cache_least_crowding(cache))
        return;
    loop_cache_add(cache, &width, b.crowding);
    loop_cache_save(cache);
}

port_report *loops_model(gauge *g, modeller *m, const char *needs, GError **error)
{
    const llvm_tools *tools = modeller_tools(m, error);
    if (!tools)
        return NULL;
    progress("modelling instructions");
    g_autoptr(GPtrArray) untried = take_untried(g);
    g_autoptr(GPtrArray) bodies = g_ptr_array_new();
    EACH (gauge_loop, loop, untried)
        g_ptr_array_add(bodies, (void *)loop->body);
    g_autoptr(GArray) cycles = VALUES_NEW(double);
    port_report *names = simulate_loops(tools, m->options, needs, bodies, cycles, error);
    for (unsigned i = 0; names && i < untried->len; i++)
        ((gauge_loop *)untried->pdata[i])->cycles = g_array_index(cycles, double, i);
    gauge_refresh(g);
    return names;
}
