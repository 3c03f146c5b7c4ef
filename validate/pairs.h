/* Ground-truth pairs: the instructions of a catalog that have a `real` form. */
#pragma once
#include "proxies/description.h"
#include "support/json.h"

typedef struct {
    const description *extension;
    const instruction *instruction;
    const char *name; /* the intrinsic without its prefix: mul_epu32 */
} pair;

/* Those that `targets` name, by short name or intrinsic; all if it is empty. The paper's come first. */
GPtrArray *pairs_choose(const GPtrArray *catalog, const GPtrArray *targets, GError **error);

/* The bundled file with the pair's workloads, or NULL for a user's pair. */
char *pair_workloads(const pair *p);

/* For one of the paper's pairs, the flags that put it into the NTT; otherwise NULL. */
GPtrArray *pair_ntt_flags(const pair *p);

/* The errors that the paper gives for the pair, or NULL. */
json_t *pair_paper_figures(const pair *p);

json_t *pair_describe(const pair *p);
