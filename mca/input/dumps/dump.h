/* A disassembler's output, as assembly. */
#pragma once
#include "mca/input/dumps/dump_lines.h"

/* Begins the label of an instruction that has samples. Their share follows, in hundredths of a percent. */
#define SAMPLE_LABEL "pisa.sample."

/* `skipped` gets the origin of the first line that looks like an instruction and was taken for source, or 0.
 */
numbered_text *dump_to_assembly(const numbered_text *source, const char *tool, unsigned *skipped);
