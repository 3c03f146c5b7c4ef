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

/* What is done to the instruction that ends a block. */
typedef enum { ENDING_KEPT, ENDING_NEVER_JUMPS, ENDING_ALWAYS_JUMPS, ENDING_GETS_BUFFER } ending_change;

typedef struct {
    GArray *sites;   /* of site_replay, by site; it may end early */
    GArray *later;   /* of later_replay, in the order of the code */
    GArray *endings; /* of ending_change, by block; it may end early */
} replay_places;
