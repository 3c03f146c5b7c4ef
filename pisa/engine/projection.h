/* A whole projection of one trial: check, audit, timing and speedup. */
#pragma once
#include "pisa/engine/build_set.h"

/* Without `timed`, or on a host that cannot run the builds, it stops before the timing. */
bool projection_run(trial *t, const build_set *set, bool timed, GError **error);

/* Counts the proxy build's sites in the result. Gives the instructions that they are of. */
GPtrArray *projection_count_sites(const trial *t, const build *proxy, double *runs);

/* Judges the descriptions of those instructions, and warns if they never run. */
void projection_judge_sites(const trial *t, const GPtrArray *used, double runs);
