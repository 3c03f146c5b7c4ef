/* Long work says what it is doing. Whether anyone sees that is up to the listener, which the command sets. */
#pragma once
#include <glib.h>

typedef void progress_listener(const char *line);
void progress_listen(progress_listener *listener);

/* One line, which the next replaces. */
void progress(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Later lines start with [number/total]. */
void progress_stage(unsigned number, unsigned total);
