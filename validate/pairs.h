/* Ground-truth pairs. A pair is an instruction that exists, and so has a `real` form beside its stand-ins. */
#pragma once
#include "proxies/extension.h"

typedef struct {
    const description *extension;
    const instruction *instruction;
    const char *name; /* the intrinsic without its prefix: mul_epu32 */
} pair;

/* Those that `targets` name, by short name or intrinsic; all if it is empty. The paper's come first. */
GPtrArray *pairs_choose(const GPtrArray *catalog, const GPtrArray *targets, GError **error);

/* The first two are halves: a pair is kept back if the first byte of the SHA-256 of its short name is odd,
 * and a mirror image goes with its original. The new ones were written once the method was fixed. */
typedef enum { HALF_DEVELOPED, HALF_KEPT_BACK, HALF_NEW, HALVES } pair_half;

pair_half pair_half_of(const pair *p);
const char *pair_half_name(pair_half half); /* "kept-back" */

/* The bundled file with the pair's workloads, or NULL for a user's pair. */
char *pair_workloads(const pair *p);

/* For one of the paper's pairs, the flags that put it into the NTT; otherwise NULL. */
GPtrArray *pair_ntt_flags(const pair *p);

/* The paper's errors in percent on its 2^14-point NTT, and the form here that is like its proxy. */
typedef struct {
    const char *form;
    double intel, amd;
} paper_errors;

/* NULL unless the paper measured the pair. */
const paper_errors *pair_paper_errors(const pair *p);

/* What a record says of a pair. The texts are interned. */
typedef struct {
    const char *target, *intrinsic, *extension;
    const char *real, *proxy, *cautious; /* their mnemonics */
    const char *unit;                    /* of its hardware, or NULL */
    bool has_cautious_form;
    pair_half half;
    const char *mirror_of; /* the pair that it is the mirror image of, or NULL */
    bool repeats;          /* its workloads are that pair's over again, so summaries leave it out */
    const char *missing;   /* a feature that it needs and the host lacks */
} pair_facts;

pair_facts pair_describe(const pair *p);
