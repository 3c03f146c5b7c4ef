/* Chooses where to replay. True values need only come back somewhere between the sites and what they steer,
 * so this takes the places that run least among those that cut every such way. */
#pragma once
#include "pisa/runner/protocol.h"
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/replay_places.h"

typedef struct {
    replay_places places;
    bool possible;    /* it is not if only memory that cannot be replayed would do */
    double cost;      /* in replays of a register in timed code */
    double runs;      /* of the places, in the timed code of one call */
    double bytes;     /* on the tape, for one call */
    const char *line; /* of the place that runs most, or NULL */
} replay_choice;

typedef enum { PLACES_ALL_SITES, PLACES_AT_SITES, PLACES_CHEAPEST } places_wanted;

/* From the audit of a projected build. */
replay_choice places_choose(const build *b, const runner_answer *audit, places_wanted wanted);

replay_choice replay_choice_share(const replay_choice *choice);
void replay_choice_clear(replay_choice *choice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(replay_choice, replay_choice_clear)

/* Whether that use of a value would change the work. */
bool flow_steers(const value_flow *f, const runner_answer *audit);
