/* Which uses of garbage would change the work, and which of those can be made not to, by what the audit saw.
 */
#pragma once
#include "pisa/runner/protocol.h"
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/replay_places.h"

bool flow_steers(const build *b, const value_flow *f, const runner_answer *audit);

/* Of one that does, and is no mere doubt. */
steer_kind flow_kind(const value_flow *f);

/* The change to the step that it steers, after which it would not; or ENDING_KEPT. */
ending_change harmless_ending(const build *b, const value_flow *f, const runner_answer *audit);
