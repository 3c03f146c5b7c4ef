/* What each form does with its operands. The forms are assembled with sample registers, and then decoded. */
#pragma once
#include "proxies/checking/form_steps.h"

/* Fills in the effects of all forms of these descriptions, with the compiler `cc` as the assembler, and then
 * judges them: see judge.h. Every form gets effects even if that fails. One that was not decoded is taken to
 * use all that it names, and says so in `not_decoded`. */
bool effects_decode(const GPtrArray *extensions, const char *cc, bool must_assemble, GError **error);

/* The same for an array of owned_form that pisa wrote itself. They must assemble. */
bool effects_decode_built(const GArray *forms, const char *cc, GError **error);

/* The names of the operands that the form drops, joined by commas, or NULL. */
const char *effects_dropped(const instruction *proposed, const form *code);
