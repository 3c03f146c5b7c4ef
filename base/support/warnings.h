/* Warnings: doubts that go with a figure, and that each say what to do. */
#pragma once
#include "base/support/lists.h"

typedef struct {
    const char *code;    /* stable, for scripts: "wide-band" */
    const char *message; /* interned */
} warning;

/* Adds to an array of warning, unless it has that message already. */
void warning_add(GArray *warnings, const char *code, const char *format, ...) G_GNUC_PRINTF(3, 4);
