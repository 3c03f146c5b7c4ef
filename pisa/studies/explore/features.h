/* Which of an extension's features are worth building? */
#pragma once
#include "pisa/results/exploration.h"
#include "pisa/studies/session.h"

/* Projects a checked trial under each set of features, and ranks the sets. */
bool features_explore(session *s, trial *t, const build_set *set, study *found, GError **error);
