/* Compilers make a conditional move round a real instruction, or vectorise it, and do neither round the asm
 * statement of a stand-in. They may also inline otherwise. Then more than the instruction differs. */
#pragma once
#include "pisa/engine/trial.h"

/* Refuses the trial if that seems to have happened. The build must have been audited. */
void fairness_judge(trial *t, const build *projected);
