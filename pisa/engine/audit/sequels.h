/* What follows from an audit's answers. */
#pragma once
#include "pisa/engine/trial.h"

/* Warns of what bears on the figure. The findings of `b`, and of `first` to compare with, must be added. */
void audit_warn(trial *t, const build *first, const build *b, const runner_answer *answer);

/* Makes the copies that replay. Their recordings must repeat, and give the emulation's outputs. */
bool trial_rehearse(trial *t, const GPtrArray *builds, GError **error);
