/* What takes the place of the proposed instructions in a timed build. */
#pragma once

typedef enum {
    STAND_IN_PROXY,
    STAND_IN_CAUTIOUS,
    STAND_IN_PADDED, /* does no less than the proposal: every output waits for every input, and long enough */
    STAND_IN_SECOND, /* as good as the padded one, but made of another instruction; or that one again */
    STAND_IN_THIRD,
    STAND_IN_LEAN,       /* does no more than the proposal */
    STAND_IN_OTHER_LEAN, /* the same, but it computes another of the outputs; or that one again */
    STAND_INS,
} stand_in;
