/* What a search for sequences found, and where a program's time goes. Texts are interned, and lines may be
 * NULL. Counts are for one call. */
#pragma once

/* The sites of one instruction on one line. */
typedef struct {
    const char *mnemonic, *function, *line;
    unsigned sites;
    double runs;
} matched_line;

typedef struct {
    const char *mnemonic, *function, *line, *reason;
    double runs;
} missed_line;

/* `name` is NULL for all code that pisa did not build. Shares are of today's time. */
typedef struct {
    const char *name;
    double share, instructions;
    double projected_share, projected_instructions; /* NAN until there is a projection */
} function_cost;
