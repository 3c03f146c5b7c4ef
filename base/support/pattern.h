/* Regular expressions over bytes, in which ^ and $ match at every line. A pattern must be a string literal:
 * it is compiled once, and found again by its address. */
#pragma once
#include "base/support/lists.h"

bool pattern_matches(const char *pattern, const char *text);

/* The first match, then each of its groups, "" where one took no part; or NULL. */
GStrv pattern_groups(const char *pattern, const char *text);

/* Replaces every match in `*text`, which it frees. */
void pattern_replace(char **text, const char *pattern, const char *replacement);
