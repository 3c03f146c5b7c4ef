/* A run of the native build: a process of its own, with nothing of pisa's in it. */
#pragma once
#include "pisa/launcher/descriptors.h"
#include "pisa/launcher/surroundings.h"
#include <sys/types.h>

pid_t native_run_begin(const surroundings *from, bool keeps_cpus, const run_descriptors *d);

/* Gives the nanoseconds from its fork until it and all its children had ended. */
double native_run_await(pid_t run, int *status);
