/* What the runner can be asked to do with a whole program. */
#pragma once
#include "pisa/launcher/launch.h"

/* The subjects are the native build, the baseline and the emulation. The first two must have the same output,
 * status and time. The answer has the program's facts. */
void program_gate(launch *all);

/* Every subject must give the output of the first. */
void program_check(launch *all);

/* These are as the harness's tasks of the same names. */
void program_count(launch *traced);
void program_audit(launch *all);
void program_rehearse(launch *all);
void program_time(launch *all);

void program_sample(launch *sampled);
