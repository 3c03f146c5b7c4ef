/* Kernels that call each intrinsic of an extension, so that its baseline can be checked against its
 * emulation. */
#pragma once
#include "proxies/extension.h"

/* A source file with one kernel for each instruction, in their order. */
char *instruction_checks_source(const description *extension);

typedef struct {
    const instruction *proposed;
    int line;
} sequence_check;

/* The same for each sequence of `replaces` that has something to agree with, as its kernel's own baseline.
 * Those are added to an array of sequence_check. */
char *sequence_checks_source(const description *extension, GArray *checks);
