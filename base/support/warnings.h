/* Warnings: doubts that go with a figure. Whoever finds one gives its kind and its facts. */
#pragma once
#include "base/support/lists.h"

typedef enum {
#define WARNING(kind, code, sentence) WARN_##kind,
#include "base/support/warnings.def"
#undef WARNING
    WARNING_KINDS
} warning_kind;

typedef struct {
    const char *name;
    const char *text; /* interned; NULL for a number */
    double number;
} fact;

fact fact_of_text(const char *name, const char *text);
fact fact_of_number(const char *name, double number);
#define FACT(name, value)                                                                                    \
    _Generic((value), char *: fact_of_text, const char *: fact_of_text, default: fact_of_number)(#name, value)

typedef struct {
    warning_kind kind;
    fact facts[5]; /* up to the first without a name */
} warning;

/* Adds to an array of warning: WARN(warnings, WARN_PRINTS, FACT(kernel, name)). */
#define WARN(warnings, kind, ...) g_array_append_vals(warnings, &(warning){kind, {__VA_ARGS__}}, 1)
void warnings_extend(GArray *warnings, const GArray *more);

const char *warning_code(warning_kind kind);
const char *warning_sentence(const warning *w); /* interned */
