/* The descriptors with which one run of a program starts: its inputs from their beginning, and its output. */
#pragma once
#include "pisa/launcher/surroundings.h"
#include "pisa/runtime/program/channel.h"

typedef struct {
    unsigned count;
    int ours[MOST_DESCRIPTORS], theirs[MOST_DESCRIPTORS];
    pid_t feeders[MOST_DESCRIPTORS]; /* each fills a pipe that is too small for its input; or 0 */
} run_descriptors;

/* `output` becomes its standard output, and is taken over. */
bool descriptors_open(run_descriptors *d, const surroundings *s, int output);

/* In a new child: gives them their numbers. */
void descriptors_take(const run_descriptors *d);

/* Once the run has them; and once it is over. */
void descriptors_close(const run_descriptors *d);
void descriptors_end(const run_descriptors *d);
