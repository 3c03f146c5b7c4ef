#include "reports/study_table.h"
#include "base/support/text.h"

static const json_t *first_result(const json_t *record, const json_t *workload, const json_t *features,
                                  const json_t *sweep)
{
    EACH_JSON (result, field(record, "results"))
        if (json_equal(field(result, "workload"), field(workload, "name")) &&
            (sweep ? json_equal(field(result, "sweep"), sweep)
                   : !field(result, "sweep") && json_equal(field(result, "features"), features)))
            return field(result, "speedup") ? result : NULL;
    return NULL;
}

static bool runs_instruction(const json_t *result, const char *mnemonic)
{
    EACH_JSON (taken, field(result, "assumptions"))
        if (field_is(taken, "mnemonic", mnemonic))
            return true;
    return false;
}

/* To a workload that does not run the instruction, all its designs are the same. */
const json_t *study_cell(const json_t *record, const json_t *workload, const json_t *column)
{
    const json_t *plain = first_result(record, workload, field(column, "features"), NULL);
    return field(column, "sweep") && runs_instruction(plain, field_text(column, "sweep.instruction"))
               ? first_result(record, workload, NULL, field(column, "sweep"))
               : plain;
}

const char *study_column_name(const json_t *column)
{
    g_autoptr(GPtrArray) figures = strings_new();
    if (field(column, "sweep.latency"))
        strings_addf(figures, "latency %g", field_number(column, "sweep.latency"));
    if (field(column, "sweep.throughput"))
        strings_addf(figures, "throughput %g", field_number(column, "sweep.throughput"));
    return figures->len ? strings_join(figures, ", ") : field_joined(column, "features", " + ");
}

projection study_mean(const json_t *entry)
{
    return (projection){field_number(entry, "estimate"), field_number(entry, "band.low"),
                        field_number(entry, "band.high")};
}
