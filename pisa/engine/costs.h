/* Where the time goes, by function. */
#pragma once
#include "pisa/engine/trial.h"

/* Samples a baseline that has been audited, and gives the result its `costs`. */
bool costs_find(trial *t, const build *baseline, GError **error);

/* Adds a projection's figures to those of today, which the result then has a copy of. */
void costs_project(const trial *t, const GArray *today, const build *projected, result *r);
