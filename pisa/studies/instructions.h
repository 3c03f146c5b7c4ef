/* `pisa isa`: checks each instruction of an extension, and measures its forms. */
#pragma once
#include "pisa/results/instruction_result.h"
#include "pisa/studies/session.h"

/* Fills an array of instruction_result. */
bool study_instructions(session *s, const description *extension, GArray *found, GError **error);

/* Sets its first form, as measured, against what was asked. */
void instructions_warn_of_unmet_hardware(const instruction_result *facts);
