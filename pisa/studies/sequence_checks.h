/* Checks each sequence of `replaces` against what else its description says that the instruction computes. */
#pragma once
#include "pisa/studies/session.h"

/* Fails, with the sequence's line, if one computes something else. */
bool sequences_check(const session *s, const GPtrArray *extensions, GError **error);
