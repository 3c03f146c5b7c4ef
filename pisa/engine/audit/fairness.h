/* Compilers make a conditional move round a real instruction, or vectorise it, and do neither round the asm
 * statement of a stand-in. Then more than the instruction differs between the builds. */
#pragma once
#include "pisa/engine/trial.h"

/* These refuse the trial if that seems to have happened. The builds must have been audited. */
void fairness_judge_branches(trial *t, const build *projected);
void fairness_judge_vectors(trial *t, const build *baseline, const build *projected);
