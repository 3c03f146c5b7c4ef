/* Which groups of a program's hot code are worth timing. */
#pragma once
#include "pisa/engine/trial.h"
#include "pisa/studies/suggest/candidate.h"
#include "pisa/studies/suggest/mining.h"

/* Fills an array of candidate, whose groups are in `groups`: those that save the most instructions. */
bool shortlist_make(const trial *t, const build *baseline, group_bounds bounds, GHashTable *groups,
                    GArray *candidates, GError **error);

/* Their description, with its forms decoded. */
description *shortlist_describe(const GArray *candidates, const char *cc, GError **error);
