/* The replaying copy of a projected build: its assembly, with true results given back at chosen places. */
#pragma once
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/replay_places.h"
#include "pisa/toolchain/rewriting/rewrite.h"
#include "pisa/estimate/band.h"

typedef struct replay_plan replay_plan;

/* `counts` has a uint64_t for each block. */
replay_plan *replay_plan_new(const build *b, const replay_places *places, const GArray *counts);
void replay_plan_free(replay_plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(replay_plan, replay_plan_free)

/* In one call. */
replay_load replay_plan_load(const replay_plan *plan);

/* Adds the sites' detours too. With `doubled`, all of replay's work is done twice, which measures its cost.
 */
void replay_add(rewrite *r, const replay_plan *plan, bool doubled);
