/* One entry of a study's `workloads`. The study's folder must be the working one. */
#pragma once
#include "pisa/cli/settings.h"
#include "proxies/reading/mapping.h"

typedef struct {
    const char *name;  /* interned */
    settings *options; /* as for `pisa project` in the study's folder */
} workload;

/* `top` is the study's own mapping. `into` has its options already, as the command gives them. */
bool workload_read(const mapping *top, const mapping *m, workload *into);
