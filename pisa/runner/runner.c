#include "pisa/runner/runner.h"
#include "pisa/runner/faults.h"
#include "pisa/runner/process.h"
#include "pisa/runner/tasks/tasks.h"
#include "pisa/runner/tasks/task_loops.h"
#include "pisa/runner/arrays/pool.h"
#include <sched.h>

static void task_describe(const pisa_kernel *kernel)
{
    answer.kernel = (kernel_facts){
        .size = kernel->size,
        .element_bytes = kernel->words * sizeof(uint64_t) * (size_t)(kernel->inputs + kernel->outputs),
        .unit = text_keep(kernel->unit),
        .has_reference = kernel->reference != NULL,
        .has_baseline = kernel->baseline != NULL,
    };
}

/* Moves to the turn-th of the CPUs that we may use, counting round. */
static void pin(unsigned turn)
{
    cpu_set_t allowed, chosen;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    turn %= (unsigned)CPU_COUNT(&allowed);
    CPU_ZERO(&chosen);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed) && turn-- == 0)
            CPU_SET(cpu, &chosen);
    sched_setaffinity(0, sizeof chosen, &chosen);
}

int runner_main(const char *request_path)
{
    if (!process_start(request_path))
        return STATUS_HOST;
    if (request.pinned)
        pin(request.turn);
    if (request.task == TASK_LOOPS) {
        task_loops();
        return process_finish();
    }
    faults_watch();
    subject *all = subjects_load();
    switch (request.task) {
    case TASK_DESCRIBE:
        task_describe(&all->kernel);
        break;
    case TASK_CHECK:
        task_check(all);
        break;
    case TASK_LISTEN:
        task_listen(all);
        break;
    case TASK_COUNT:
        task_count(all);
        break;
    case TASK_AUDIT:
        task_audit(all);
        break;
    case TASK_POOL:
        task_pool(all);
        break;
    case TASK_REHEARSE:
        task_rehearse(all);
        break;
    default:
        if (request.feed.kind == FEED_SAME)
            time_same(all);
        else
            time_fed(all);
        break;
    }
    subjects_unload(all);
    return process_finish();
}
