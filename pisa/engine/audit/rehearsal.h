/* Makes the copies that replay, and tries them before anything is timed. */
#pragma once
#include "pisa/engine/trial.h"

/* For each of these audited builds that has outputs to replay. Its recordings must repeat, and it must give
 * the emulation's outputs from them. */
bool trial_rehearse(trial *t, const GPtrArray *builds, GError **error);
