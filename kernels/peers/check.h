/* Checks a peer's results against GMP. */
#pragma once
#include "peer.h"
#include <stdbool.h>

/* Gives the first operation that is wrong, or OPERATIONS. It leaves random operands loaded. */
operation peer_check(const peer *p, size_t n);
