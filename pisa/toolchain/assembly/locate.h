/* Finds each piece of assembly in the linked library, and decodes it there. The assembler does the finding:
 * it is asked for a table of the pieces' addresses, which adds nothing to the code. */
#pragma once
#include "pisa/toolchain/rewriting/rewrite.h"

/* `number` is the unit's index among those that are linked together. */
void locate_request(rewrite *r, unsigned number);

/* Fills in what the units know only once they are linked. */
void locate_pieces(const image *library, const GPtrArray *units);
