/* `pisa explore` */
#pragma once
#include "pisa/studies/explore/questions.h"

typedef struct {
    char *slower; /* the mnemonic of an instruction to slow in steps, or NULL */
    map_options map;
} explore_options;

/* With neither of those, it ranks the sets of features. It fills an array of study. */
bool study_designs(session *s, const explore_options *options, GArray *studies, GError **error);

/* Checks and audits today's builds, as any question needs. */
bool explore_prepare(trial *t, const build_set *set, GError **error);

/* For an array of study. */
void study_clear(void *data);
