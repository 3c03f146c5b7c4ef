/* How subjects share a timing process: in rounds, each taking a short turn, in rotating order. */
#pragma once
#include "pisa/harness/subject.h"

static const double TURN_NS = 50e3;
static const double LONG_CALL_NS = 50e6; /* longer calls warm themselves up */

/* The index of the subject that takes that turn of the round. */
size_t turns_whose(size_t round, size_t turn);

/* Some Intel cores slow their clock for wide instructions, and keep it slow for up to 2 ms after the last. In
 * short turns every build would run at the slowest one's clock. */
static const double SETTLING_NS = 2.5e6;

/* Runs the subject briefly, without timing it. */
typedef void turn_filler(subject *s, void *context);

/* If the request is for long turns, runs the subject until the clock is its own. */
void turns_settle(subject *s, turn_filler *fill, void *context);

/* The slices that each turn should time. */
unsigned turns_slices(void);

/* If the request asks for them, puts each subject's clock in the answer. */
void turns_find_clocks(subject *all, turn_filler *fill, void *context);
