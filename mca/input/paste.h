/* Text as it comes from a terminal, a web page or a chat. */
#pragma once
#include "base/support/error.h"

/* The text without colours, odd spaces and code fences. Its lines keep their numbers. Too many are refused.
 */
char *paste_decode(const char *name, const GString *bytes, GError **error);
