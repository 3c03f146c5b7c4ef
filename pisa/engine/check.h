/* The check: every build that should be right must give the same outputs. */
#pragma once
#include "pisa/engine/trial.h"

/* The reference if there is one, the emulation and these contenders must all agree. */
bool trial_check(trial *t, const GPtrArray *correct, GError **error);

/* Comes first. A whole program's baseline must behave as its native build does, and take as long. */
bool trial_gate(trial *t, const build *baseline, GError **error);
