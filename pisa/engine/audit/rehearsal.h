/* Tries replay before it is timed. */
#pragma once
#include "pisa/engine/trial.h"

/* Makes the copies that replay. Their recordings must repeat, and give the emulation's outputs. */
bool trial_rehearse(trial *t, const GPtrArray *builds, GError **error);
