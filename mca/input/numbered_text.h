/* Text on its way to the assembler, with the line of the user's file that each of its lines came from. */
#pragma once
#include "base/support/lists.h"

typedef struct {
    char *text;
    unsigned origin;
} numbered_line;

/* An array of numbered_line. */
typedef GArray numbered_text;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(numbered_text, g_array_unref)

numbered_text *numbered_new(void);
numbered_text *numbered_of_text(const char *text);

/* The text may have several lines. */
void numbered_add(numbered_text *d, unsigned origin, const char *format, ...) G_GNUC_PRINTF(3, 4);

char *numbered_joined(const numbered_text *d);

/* Of the line with that number in the joined text, from 1; or 0. */
unsigned numbered_origin(const numbered_text *d, guint64 line);
