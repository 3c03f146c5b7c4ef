/* Gives each thread and forked child of a program a lane of its own. */
#pragma once
#include "pisa/runtime/board.h"

/* Before the first run, and at the start of each. */
void lanes_prepare(void);
void lanes_begin(void);

/* What the constructor of each of the program's files calls. */
void lanes_attach(build_link *link);

bool lanes_in_first_process(void);
