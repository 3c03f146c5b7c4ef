/* The readings of the clock that a paced program gets in every run: see runtime/program/pace.h. The check
 * records them, and they are kept in a file for later tasks. */
#pragma once
#include "pisa/runtime/board.h"

/* The bytes that a board needs for them, in this task. */
size_t pacing_room(void);

/* After a run with PACE_RECORDING. */
void pacing_keep(shared_board *b);

/* Has the board's runs replay them, if the program is paced. */
void pacing_load(shared_board *b);
