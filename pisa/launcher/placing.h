/* All builds run in the one work tree, so that rpaths, dlopen and /proc/self/exe hold. For each run, a
 * build's files take the places of the native ones. */
#pragma once
#include "base/support/error.h"

/* Copies the subject's files, since a run may be killed while they are away. The list is empty for the native
 * build. */
GArray *placing_new(unsigned subject);

/* The first also makes the tree like its snapshot again. */
void placing_put_in(const GArray *files);
void placing_take_out(const GArray *files);
