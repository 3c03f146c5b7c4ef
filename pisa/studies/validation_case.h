/* One case of `pisa validate`: one pair's stand-ins against its real instruction, on one kernel. */
#pragma once
#include "pisa/results/validation_report.h"
#include "pisa/studies/session.h"

/* Adds a case for each kernel of the emulation's program that runs the pair's instruction. The builds that
 * it makes go in `list`. */
bool validation_run_pair(session *s, GArray *cases, const build *emulation, const pair *target,
                         GPtrArray *list, GError **error);
