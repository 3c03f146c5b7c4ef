#pragma once
#include "pisa/runner/subject.h"

/* The subjects are the emulation and a build that replays. This finds the least feed, from the request's on,
 * with which two recordings are the same, and refuses the request if there is none. With that feed, the build
 * must then give the emulation's outputs from its tape. */
void task_rehearse(subject *all);
