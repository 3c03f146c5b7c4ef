/* A stand-in from a hand-written proxy: the proxy, with glue so that every output waits for every input. */
#pragma once
#include "proxies/hardware/draft.h"

bool glue_is_needed(const instruction *proposed);

void glue_write(const kit *k, GString *text);

/* The proxy, with a zero in each output that it does not write, but for masks. */
void glue_write_lean(const kit *k, GString *text);
