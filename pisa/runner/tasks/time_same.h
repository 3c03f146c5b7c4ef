/* Timing with FEED_SAME: calls follow each other directly, many to one reading of the clock. */
#pragma once
#include "pisa/runner/subject.h"

void time_same(subject *all);
