/* Arithmetic on immediates, as `$(64 - bits)` has it: numbers, names, brackets, and + - * / & << >> as in C.
 */
#pragma once
#include "base/support/error.h"
#include <stdint.h>

/* Gives the text of a name's value: a number, or anything else that an assembler can take. NULL if unknown.
 */
typedef const char *name_lookup(const char *name, const void *context);

typedef struct {
    const char *end;  /* of what was read; NULL if that is malformed, or has an unknown name */
    const char *text; /* NULL for a number. Otherwise what the assembler must work out; interned */
    int64_t number;
} arithmetic;

/* Reads one number, name or bracketed expression; or else as long an expression as there is. */
arithmetic arithmetic_term(const char *text, name_lookup *find, const void *context);
arithmetic arithmetic_whole(const char *text, name_lookup *find, const void *context);

/* Interned. */
const char *arithmetic_text(arithmetic value);
