/* What the runner can be asked to do with its subjects. */
#pragma once
#include "pisa/harness/subject.h"

/* Every subject must give the outputs of the first, on many rounds of inputs. */
void task_check(subject *all);
void task_listen(subject *all);

/* These two run a traced build. They count its blocks, and find out whether its path varies with its inputs
 * and whether it changes them. The audit's subjects are the emulation and a projected build. That runs with
 * true results, and must give the emulation's outputs. The answer says what those results steer. */
void task_count(subject *s);
void task_audit(subject *all);

/* The subjects are the emulation and a build that replays. This finds the least feed, from the request's on,
 * with which two recordings are the same, and refuses the request if there is none. With that feed, the build
 * must then give the emulation's outputs from its tape. */
void task_rehearse(subject *all);

/* Timing with FEED_SAME: calls follow each other directly, many to one reading of the clock. */
void time_same(subject *all);

/* Timing with FEED_RESTORED or FEED_PREPARED: each call gets a set of inputs, and is timed alone. The sets
 * are copied into the same arrays, which so stay in the caches that repeated calls would leave them in. */
void time_fed(subject *all);

void task_sample(subject *s);
