/* Finds the groups in a block of code. */
#pragma once
#include "pisa/studies/suggest/group.h"
#include "pisa/toolchain/matching/survey.h"

typedef struct {
    unsigned inputs, length; /* the most that a group may have */
} group_bounds;

/* From their keys to groups, which it owns. */
GHashTable *groups_new(void);

/* Adds every one whose inner results nothing else reads. They may overlap. */
void groups_mine(GHashTable *groups, const survey *code, unsigned block, double runs, group_bounds bounds);
