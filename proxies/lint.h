/* What is doubtful in a description that is otherwise valid. */
#pragma once
#include "proxies/description.h"
#include "support/json.h"

/* Adds warnings to `result` for a missing baseline, dropped operands and false dependencies. */
void lint_instruction(const instruction *proposed, json_t *result);

/* Assembles every form with the compiler `cc`. A failure names the description's line. */
bool lint_assemble(const description *extension, const char *cc, GError **error);
