/* The memory that a site touches: see the probes in traced_code.h. */
#pragma once
#include "base/x86/emit/hooks.h"

typedef struct {
    x86_span *written; /* by the stand-in, or by the true instruction */
    unsigned spans;
    unsigned words;    /* in those */
    bool unseen;       /* and perhaps anywhere else */
    unsigned lines[2]; /* of cache: those of the emulation that the stand-in touched too, and all of those */
    const uint64_t *true_lines; /* the numbers of the latter */
} footprint;

/* Handles one of those probes. */
void footprint_probe(probe_frame *frame, const void *vectors);

/* Of the calling thread. */
const footprint *footprint_of_last_site(void);

/* Maps its memory now. A run that records must leave the same addresses free as one that replays. */
void footprint_reserve(void);
