/* What ran in one call of a build, from the counts that the audit took. Without those, the answers rest on
 * the code alone. */
#pragma once
#include "pisa/engine/trial.h"

work_done profile_work(const trial *t, const build *b);
double profile_runs_of_block(const trial *t, const build *b, unsigned block);

/* How many more calls `b` makes than `other`; 0 if they are too few to matter. */
double profile_further_calls(const trial *t, const build *b, const build *other);

/* How often the code at each block's address ran, as block_count by address; NULL if unknown. */
GArray *profile_by_address(const trial *t, const build *b);

/* The functions that the kernel calls or was seen to run. */
GPtrArray *profile_functions(const trial *t, const build *b);

/* The sites in those functions. `runs` is how often they ran, or their number if that is unknown. */
GPtrArray *profile_sites(const trial *t, const build *b, double *runs);

/* How often the sites of one intrinsic ran. */
double profile_runs_of(const trial *t, const build *b, const char *intrinsic);

/* Equal for builds in which the kernel's instructions are the same. */
char *profile_fingerprint(const trial *t, const build *b);

/* The names of the functions that hold the sites which ran. */
GPtrArray *profile_holders(const trial *t, const build *b);
