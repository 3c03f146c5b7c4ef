/* Progress, on a terminal only. */
#pragma once
#include <glib.h>
#include <stdbool.h>

/* One line that the next replaces. NULL clears it. */
void progress(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Later lines start with [number/total]. */
void progress_stage(unsigned number, unsigned total);
