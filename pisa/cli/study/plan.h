/* A study's file, read and judged before anything is built. */
#pragma once
#include "pisa/cli/study/workload.h"
#include "pisa/studies/explore/cells.h"

typedef struct {
    const char *folder; /* absolute; interned */
    GArray *workloads;
    study_cells cells;
} study_plan;

/* The command's options hold for each workload that does not give its own. */
study_plan *study_plan_read(const settings *command, GError **error);
void study_plan_free(study_plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(study_plan, study_plan_free)
