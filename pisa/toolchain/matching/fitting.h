/* Whether one instruction can take the place of a sequence that was found. It can if all the other code still
 * reads the values that it did, which is tried by following both versions. */
#pragma once
#include "pisa/toolchain/matching/match.h"
#include "pisa/toolchain/matching/search.h"

typedef struct {
    match match;      /* without what depends on later matches: `live`, `spare` and `vector_bits` */
    unsigned at;      /* the site's number in the window */
    uint64_t gone;    /* a bit for each number, less one */
    x86_operation op; /* the site, as the code round it sees it */
    unsigned copies;  /* that its ties would need */
} fitting;

/* On failure, fills in the kind and the reason of `why`. */
bool fitting_find(const search *s, const binding *found, const unit *u, fitting *into, near_miss *why);
