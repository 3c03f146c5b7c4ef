/* Asks the assembler what single lines of assembly are. */
#pragma once
#include "base/x86/operation.h"

typedef struct {
    const char *text;
    const char *problem; /* what the assembler said against it, interned; or NULL */
    x86_instruction facts;
    x86_operation operation;
} assembled_line;

/* Fills in an array of assembled_line. A bad line is no failure, and harms no other. */
bool assemble_lines(GArray *lines, const char *cc, GError **error);
