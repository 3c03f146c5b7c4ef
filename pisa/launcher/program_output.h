/* What a whole program's run leaves behind, and whether that is right. */
#pragma once
#include "pisa/results/mismatch.h"
#include <glib.h>

typedef struct {
    GString *output; /* of the last run; NULL to discard it */
    int exit_status;
    comparison compared;
} program_output;

/* After a run with true results. The user's check takes the place of the output, and ends the runner if it
 * fails. Where no line is left to compare, a digest of each file that the run wrote does. */
void program_output_settle(program_output *kept, unsigned subject);

/* Whether two runs differ in exit status or output, and if so how. */
bool program_mismatch(const program_output *expected, const program_output *found, mismatch *how);
