/* Chooses where to replay. True values need only come back somewhere between the sites and what they steer,
 * so this takes the places that run least among those that cut every such way. */
#pragma once
#include "pisa/runner/protocol.h"
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/replay_places.h"

typedef struct {
    replay_places places;
    bool possible; /* it is not if only memory that cannot be replayed would do */
    bool restores; /* any value. Otherwise it only forces branches, if that */
    unsigned forced;
    double cost;      /* in replays of a register in timed code */
    double runs;      /* of the places, in the timed code of one call */
    double bytes;     /* on the tape, for one call */
    const char *line; /* of the place that runs most, or NULL */
} replay_choice;

/* Each allows more than the one before. The last may force branches, so the audit must have seen every path.
 */
typedef enum { PLACES_ALL_SITES, PLACES_AT_SITES, PLACES_ANYWHERE, PLACES_OR_FORCED } places_wanted;

/* From the audit of a projected build. */
replay_choice places_choose(const build *b, const runner_answer *audit, places_wanted wanted);

static inline bool replay_choice_leaves_sites(const replay_choice *choice)
{
    return choice->places.later->len + choice->places.endings->len > 0;
}

replay_choice replay_choice_share(const replay_choice *choice);
void replay_choice_clear(replay_choice *choice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(replay_choice, replay_choice_clear)
