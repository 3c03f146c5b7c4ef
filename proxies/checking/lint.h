/* What is doubtful in a description that is otherwise valid. */
#pragma once
#include "proxies/extension.h"

/* Adds warnings for a missing baseline, dropped operands and unknown instructions. */
void lint_instruction(const instruction *proposed, GArray *warnings);

/* Adds those that only `pisa isa` gives: a projection breaks a false dependency, and judges SSE by the host.
 */
void lint_forms(const instruction *proposed, GArray *warnings);

/* An SSE instruction in a form with wider operands, or NULL. */
const char *lint_legacy_sse(const instruction *proposed, const form *code);
