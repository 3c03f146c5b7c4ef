/* What a step does on the timed inputs, where that may spare it a replay. */
#pragma once
#include <stdint.h>

/* At each probe, with its step. */
void habits_arrive(unsigned step);

/* A load at `address`, from a table that starts at `start`. */
void habits_note_look_up(unsigned step, uint64_t start, uint64_t address);

void habits_note_buffer(unsigned step, uint64_t bytes);
