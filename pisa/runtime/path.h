/* The path that a traced build takes through its blocks. */
#pragma once
#include "pisa/runtime/board.h"

HOOK_HANDLER void path_on_step(int64_t token);

/* For a probe's handler: a block starts there. */
HOOK_HANDLER void path_enter_block(int32_t block);
