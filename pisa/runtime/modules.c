#include "pisa/runtime/modules.h"
#include "base/x86/system_call.h"
#include "pisa/runtime/path.h"
#include "pisa/runtime/runtime.h"
#include "pisa/runtime/taint.h"
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 4096 };

void module_attach(build_link *link)
{
    hooks_on_step = path_on_step;
    hooks_on_probe = taint_on_probe;
    hooks_on_site = hooks_on_site ? hooks_on_site : runtime_emulate;
    hooks_install(link, board->orders.vector_bits);
}

static size_t table_length(detour_table table)
{
    return (size_t)(table.end - table.first);
}

const detour_entry *module_patch(const build_link *link, size_t index)
{
    const size_t sites = table_length(link->sites);
    if (index < sites)
        return link->sites.first + index;
    return index - sites < table_length(link->replays) ? link->replays.first + (index - sites) : NULL;
}

static void protect_patches(const build_link *link, int protection)
{
    uintptr_t low = UINTPTR_MAX, high = 0;
    const detour_entry *entry;
    for (size_t i = 0; (entry = module_patch(link, i)); i++) {
        low = MIN(low, (uintptr_t)detour_place(&entry->start));
        high = MAX(high, (uintptr_t)detour_place(&entry->end));
    }
    low -= low % PAGE;
    if (high > 0 && SYSTEM_CALL(mprotect, (long)low, (long)(high - low), protection) != 0)
        runtime_stop(STOP_NO_PATCHING);
}

/* Where the entry's code is sent in that mode, or NULL if it runs as it is. */
static const char *destination(const detour_entry *entry, bool is_site, site_mode mode)
{
    switch (mode) {
    case SITES_TRUE:
        return detour_place(is_site ? &entry->detour : &entry->end);
    case SITES_RECORDING:
        return detour_place(&entry->detour);
    case SITES_CHECKING:
        return is_site && !entry->replayed ? detour_place(&entry->detour) : NULL;
    default:
        return NULL;
    }
}

void module_switch_sites(const build_link *link, site_mode mode, unsigned char (*original)[MAX_PATCH_BYTES])
{
    protect_patches(link, PROT_READ | PROT_WRITE | PROT_EXEC);
    const detour_entry *entry;
    for (size_t i = 0; (entry = module_patch(link, i)); i++) {
        char *start = detour_place(&entry->start);
        const char *target = destination(entry, i < table_length(link->sites), mode);
        unsigned char code[MAX_PATCH_BYTES];
        memcpy(code, original ? (const char *)original[i] : start, detour_room(entry));
        if (target)
            hooks_patch(start, detour_room(entry), target, code);
        memcpy(start, code, detour_room(entry));
    }
    protect_patches(link, PROT_READ | PROT_EXEC);
}
