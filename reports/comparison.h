/* A user's figures for other hardware, from CSV as a spreadsheet saves it. docs/command.md gives the columns.
 */
#pragma once
#include "base/support/error.h"

/* The texts are interned. */
typedef struct {
    const char *name, *kernel;
    double size, ns;
    const char *per; /* "call", "unit" or a unit's name */
} outside_figure;

/* An array of outside_figure. */
GArray *comparison_parse(const char *path, const char *text, GError **error);
