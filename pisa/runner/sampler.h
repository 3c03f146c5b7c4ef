/* A thread that counts, in the answer, in which functions it finds the lanes of a board while they are in
 * timed code. Their build must keep its whereabouts. */
#pragma once
#include "pisa/runtime/board.h"

void sampler_start(const shared_board *watched);

/* Whether it has enough samples, or has tried for long enough. */
bool sampler_is_content(void);
void sampler_stop(void);
