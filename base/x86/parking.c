#include "base/x86/parking.h"
#include "base/support/lists.h"

/* Whether the two copies have the same scalar register or address at their other end. */
static bool same_place(const x86_instruction *fetch, const x86_instruction *park)
{
    if (!fetch->accesses || !park->accesses)
        return fetch->reads & park->writes & X86_SCALARS;
    const x86_access *from = &fetch->access[0], *to = &park->access[0];
    return from->base == to->base && from->index == to->index && from->displacement == to->displacement;
}

bool x86_parks_a_mask(const GPtrArray *body)
{
    g_autoptr(GPtrArray) fetches = g_ptr_array_new();
    EACH (x86_instruction, facts, body) {
        if (!facts->copies || ((facts->reads | facts->writes) & X86_VECTORS))
            continue;
        const bool from_mask = facts->reads & X86_MASKS, to_mask = facts->writes & X86_MASKS;
        if (to_mask && !from_mask)
            g_ptr_array_add(fetches, facts);
        EACH (x86_instruction, fetch, fetches)
            if (from_mask && !to_mask && same_place(fetch, facts))
                return true;
    }
    return false;
}
