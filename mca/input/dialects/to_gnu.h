/* Other assemblers' spellings, turned into those of GNU as. */
#pragma once
#include "mca/input/numbered_text.h"

/* To GNU as a semicolon starts another instruction; to every other assembler, a comment. Converting them
 * gives the origin of the first that follows an instruction and reads like another, or 0. */
bool comments_use_semicolons(const char *text);
unsigned comments_convert(numbered_text *d);

/* Labels, sections and data. Comments must be GNU's already. */
numbered_text *nasm_to_gnu(const numbered_text *source);
numbered_text *masm_to_gnu(const numbered_text *source);

/* One instruction in Intel syntax, which GNU as would refuse or take for something else. */
char *intel_to_gnu(const char *instruction);
