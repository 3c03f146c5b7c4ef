/* One entry of a study's `workloads`. The study's folder must be the working one. */
#pragma once
#include "pisa/cli/study/plan.h"
#include "proxies/reading/mapping.h"

/* Gives each of the key's values to the option of that name. */
bool workload_take_key(const mapping *m, const char *key, settings *into);

/* `top` is the study's own mapping. `into` has its options already, as the command gives them. */
bool workload_read(const mapping *top, const mapping *m, workload *into);
