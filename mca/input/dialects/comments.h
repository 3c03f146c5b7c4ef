/* To GNU as a semicolon starts another instruction; to every other assembler, a comment. */
#pragma once
#include "mca/input/numbered_text.h"

/* Whether some line is a comment of that kind. */
bool comments_use_semicolons(const char *text);

/* Makes them GNU comments. Gives the origin of the first that follows an instruction and reads like another,
 * or 0. */
unsigned comments_convert(numbered_text *d);
