#include "pisa/results/outcome.h"
#include "base/support/text.h"
#include <math.h>

outcome *outcome_new(const char *command, const GPtrArray *arguments, int64_t seed)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *date = g_date_time_format(now, "%FT%TZ");
    outcome *found = g_new(outcome, 1);
    *found = (outcome){
        .command = text_keep(command),
        .date = text_keep(date),
        .arguments = strings_copy(arguments),
        .seed = seed,
        .host = cpu_describe(),
        .slurm = {g_getenv("SLURM_JOB_ID"), g_getenv("SLURM_JOB_PARTITION"), g_getenv("SLURMD_NODENAME")},
        .ghz = (double)NAN,
        .results = LIST_NEW(result_unref),
        .warnings = VALUES_NEW(warning),
    };
    return found;
}

void outcome_free(outcome *found)
{
    g_ptr_array_unref(found->arguments);
    cpu_facts_clear(&found->host);
    g_ptr_array_unref(found->results);
    g_array_unref(found->warnings);
    g_clear_pointer(&found->model, port_report_free);
    g_free(found);
}

result *outcome_add(outcome *found, result *r)
{
    g_ptr_array_add(found->results, result_ref(r));
    return r;
}

exit_status exit_status_combine(exit_status so_far, exit_status next)
{
    return so_far == STATUS_KERNEL || next == STATUS_DONE ? so_far : next;
}

exit_status outcome_status(const outcome *found)
{
    exit_status status = STATUS_DONE;
    EACH (result, r, found->results)
        status = exit_status_combine(status, r->earned);
    return exit_status_combine(status, found->earned);
}
