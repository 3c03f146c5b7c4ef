/* Adds to the audit's graph. */
#pragma once
#include "pisa/runtime/flow.h"

/* Puts it on the board, unless it is there or comes from nothing. Gives whether it comes from something. */
bool flow_note(value_origin from, value_origin to, int via, unsigned role);
