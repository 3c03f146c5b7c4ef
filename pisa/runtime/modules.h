/* The executables and libraries of a build, as they are loaded: their hooks, and the patches at their sites.
 */
#pragma once
#include "pisa/runtime/board.h"

/* Gives it the runtime's hooks. */
void module_attach(build_link *link);

/* Its patches: those of its sites, and then those of its replays. NULL past the last. */
const detour_entry *module_patch(const build_link *link, size_t index);

static inline char *detour_place(const int32_t *offset)
{
    return (char *)offset + *offset;
}

static inline size_t detour_room(const detour_entry *entry)
{
    return MIN((size_t)(detour_place(&entry->end) - detour_place(&entry->start)), MAX_PATCH_BYTES);
}

/* `original` has the code that each patch replaces. It is NULL if none has been applied yet. */
void module_switch_sites(const build_link *link, site_mode mode, unsigned char (*original)[MAX_PATCH_BYTES]);
