/* The lines of a disassembler's output: objdump's, llvm-objdump's, gdb's, lldb's or perf's. */
#pragma once
#include "mca/input/numbered_text.h"
#include <stdint.h>

typedef enum {
    DUMP_SECTION,
    DUMP_FUNCTION,
    DUMP_INSTRUCTION,
    DUMP_LOOSE, /* an instruction without an address: the user's own, or a line of assembly source */
    DUMP_SOURCE,
    DUMP_LABEL,
    DUMP_MARKER,
} dump_kind;

typedef struct {
    dump_kind kind;
    unsigned origin;
    char *text; /* of a function, its name */
    bool addressed;
    uint64_t address;
    char *relocation; /* the symbol that the linker would put in it, or NULL */
    double samples;
} dump_line;

/* "objdump", "gdb" and so on; or NULL if the text is not a dump. */
const char *dump_tool(const char *text);

/* An array of dump_line. */
GArray *dump_lines(const numbered_text *source, const char *tool);
