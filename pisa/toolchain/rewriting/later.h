/* The places of replay that are not at sites, as they lie in one build's code. */
#pragma once
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/replay_places.h"

typedef struct {
    unsigned block;
    const piece *before;
    GArray *operands; /* of site_operand: the registers, each as wide as its function uses any */
    bool keeps_flags; /* they may be needed after it */
} later_point;

/* An array of later_point, from one of later_replay. `live_out` is from liveness_find. */
GArray *later_points(const build *b, const GArray *places, const GArray *live_out);
