/* What is doubtful in a description that is otherwise valid. */
#pragma once
#include "proxies/extension.h"

/* Adds warnings for a missing baseline, dropped operands, false dependencies and unknown instructions. */
void lint_instruction(const instruction *proposed, GArray *warnings);
