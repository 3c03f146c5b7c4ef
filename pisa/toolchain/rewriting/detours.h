/* Gives sites detours, through which the runner can give them true results. */
#pragma once
#include "pisa/toolchain/rewriting/rewrite.h"

void detour_add(rewrite *r, unsigned site_index, detour_kind kind);

/* For a site that uses memory, one that also shows the runner what its stand-in and its emulation touch.
 * `words` is how many words of that its replay has room for. The unit must have been linked before. */
void detour_add_watched(rewrite *r, unsigned site_index, detour_kind kind, unsigned words);

/* What those need in the emulations, of these sites of the whole build. */
void detours_watch_emulations(rewrite *r, const GPtrArray *sites);

/* Pads every site that is too short for a jump to its detour, and would need a slow trap. The detours must
 * have been added, and the unit linked before. */
void detours_pad_sites(rewrite *r);

/* For a build that has no detours: keeps the emulation in its link, where the later copies will need it. */
void detour_keep_emulation(rewrite *r, unsigned site_index);
