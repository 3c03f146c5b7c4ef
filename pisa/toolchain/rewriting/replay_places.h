/* Where a projected build is given true values back. They hold for its twins too. */
#pragma once
#include "base/x86/registers.h"

/* What is replayed of one site. */
typedef struct {
    uint32_t operands; /* a bit for each output, and for each pointer whose memory is */
    uint32_t words;    /* of that memory: the most that one use wrote */
} site_replay;

/* Registers that are restored just before an instruction of the program's own. */
typedef struct {
    unsigned block, ordinal; /* among that block's pieces that are in no site */
    register_set registers;
} later_replay;

typedef struct {
    GArray *sites; /* of site_replay, by site; it may end early */
    GArray *later; /* of later_replay, in the order of the code */
} replay_places;

static inline bool replay_places_any(const replay_places *places)
{
    return places->sites->len + places->later->len > 0;
}
