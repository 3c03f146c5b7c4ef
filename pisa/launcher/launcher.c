#include "pisa/launcher/launcher.h"
#include "pisa/launcher/tasks.h"
#include "pisa/runner/process.h"

void launcher_run(void)
{
    static void (*const TASKS[])(launch * all) = {
        [TASK_GATE] = program_gate,   [TASK_CHECK] = program_check,       [TASK_COUNT] = program_count,
        [TASK_AUDIT] = program_audit, [TASK_REHEARSE] = program_rehearse, [TASK_SAMPLE] = program_sample,
        [TASK_TIME] = program_time};
    TASKS[request.task](launches_start());
}
