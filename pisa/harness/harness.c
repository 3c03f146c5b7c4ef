#include "pisa/harness/harness.h"
#include "pisa/harness/faults.h"
#include "pisa/runner/process.h"
#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/tasks/task_loops.h"
#include "pisa/harness/arrays/pool.h"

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

void harness_run(void)
{
    if (request.timing.pinned)
        process_pin();
    if (request.task == TASK_LOOPS) {
        task_loops();
        return;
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
    case TASK_SAMPLE:
        task_sample(all);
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
}
