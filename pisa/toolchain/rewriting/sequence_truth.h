/* The true results of a site whose instruction has `replaces` come from that sequence. */
#pragma once
#include "base/binary/sites.h"
#include "proxies/extension.h"

/* A site_emulator, as hooks.h has it, for the immediates of that site. Nothing may fall into it. */
void sequence_truth_write(GString *out, const char *label, const instruction *proposed, const site *record);
