/* One workload of `pisa study`: it is built once, and projected for each set of features and each sweep. */
#pragma once
#include "pisa/studies/explore/questions.h"

typedef struct {
    GPtrArray *feature_sets; /* each a sorted list of names */
    GArray *sweeps;          /* of map_options, each with one mnemonic. They have all the features on */
} study_cells;

/* The session's features must be all those of the sets. It fills an array of study. */
bool study_workload(session *s, const study_cells *cells, GArray *studies, GError **error);
