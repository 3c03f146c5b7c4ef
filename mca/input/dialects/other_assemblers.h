/* NASM's and MASM's labels, sections and data, as GNU as spells them. Their instructions are left to intel.h.
 */
#pragma once
#include "mca/input/numbered_text.h"

/* Comments must be GNU's already. */
numbered_text *nasm_to_gnu(const numbered_text *source);
numbered_text *masm_to_gnu(const numbered_text *source);
