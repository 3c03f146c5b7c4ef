/* Machine code as lines that llvm-mca can read. */
#pragma once
#include "base/binary/image.h"
#include "base/binary/sites.h"
#include "base/x86/syntax.h"
#include "proxies/extension.h"

/* Why a function is in the report. Those of an earlier kind come first in it. */
typedef enum { FUNCTION_CHOSEN, FUNCTION_JUMPED_INTO, FUNCTION_CALLED } function_role;

typedef struct {
    const symbol *symbol;
    const char *name; /* for readers */
    GPtrArray *lines;
    function_role role;
    bool cold; /* a part that the compiler moved out of another function, as seldom run */
} code_function;

typedef struct {
    uint64_t address;
    char *text;     /* AT&T syntax. A direct jump or call names a made-up label */
    char *modelled; /* what llvm-mca is given in its place, or NULL */
    x86_instruction facts;
    const code_function *function;
    uint64_t target;    /* of a direct jump or call; 0 if it is in another file */
    const char *callee; /* the function that holds the target, if known and not its own */
    bool ends;          /* nothing runs after it: a trap, or a call that never comes back */
    bool data;          /* these bytes are no instruction, and nothing runs into them */
    x86_marker marker;  /* it is part of one */
    const site *site;
    const instruction *stated; /* of that site, if it is modelled as its hardware says */
    unsigned depth;            /* of the loops around it */
    double count;              /* runs in one call of the kernel; NAN if unknown */
    double samples;            /* its share of a profiler's, in percent */
} code_line;

static inline bool line_falls_through(const code_line *line)
{
    return !line->ends && x86_falls_through(line->facts.flow);
}

static inline bool line_ends_site(const code_line *line)
{
    return line->site && line->address + line->facts.length >= line->site->end;
}

/* The instruction's name, without its prefixes; in a site, the proposed one's. Interned. */
const char *line_mnemonic(const code_line *line);

/* A code_function for each of the symbols, by address. `profile` may be NULL. */
GPtrArray *disassemble(const char *objdump, const image *file, const GPtrArray *symbols,
                       const GArray *profile, GError **error);
