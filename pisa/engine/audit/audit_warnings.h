/* What an audit shows that does not stop a projection, but bears on its figure. */
#pragma once
#include "pisa/engine/trial.h"

/* The findings of `b` and of `first`, which it is compared with, must have been added. */
void audit_warn(trial *t, const build *first, const build *b, const runner_answer *answer);
