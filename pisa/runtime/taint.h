/* Follows the results of sites through registers, flags and memory, as a traced build runs. */
#pragma once
#include "pisa/runtime/board.h"

void taint_on_probe(probe_frame *frame, const void *vectors);

/* Around each call of a kernel. */
void taint_start_call(void);
void taint_end_call(void);
