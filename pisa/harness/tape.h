/* The true results that a subject replays. Addresses may be among them, so a recording is good only for the
 * subject and the process that made it. */
#pragma once
#include "pisa/harness/subject.h"

/* Runs the subject once with true results, and records nothing. */
void tape_run_without(subject *s);

/* Runs it once with true results, and gives those that it would replay. */
GBytes *tape_record(subject *s);

/* Makes a copy of the recording the subject's tape. */
void tape_load(subject *s, GBytes *recording);

/* Records one call, and loads that. */
void tape_record_and_load(subject *s);
