/* What an audit may show that would make a figure wrong. Each such doubt is found to be harmless, widens the
 * band, or ends in a refusal. */
#pragma once
#include "pisa/engine/trial.h"

/* Refuses the trial if no band could hold. The build's findings must have been added. */
void doubts_judge(trial *t, const build *b, const runner_answer *answer);

/* Those that a band can hold, in cycles for one call. */
band_doubts doubts_of(const trial *t, const build *projected);

/* The most cycles that the build can lose as its sites borrow registers; 0 if they are too few to matter. */
double doubts_borrowed(const trial *t, const build *b);
