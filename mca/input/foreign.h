/* Says what an input is, where it is not x86-64 code. Each answer is a cause and a remedy, or NULL. */
#pragma once
#include "base/support/lists.h"

const char *foreign_binary(const GString *bytes);

/* This is asked first, since much 32-bit code would assemble, and mean something else. */
const char *foreign_32_bit(const char *text);

/* For a text that could not be read. */
const char *foreign_text(const char *text);
