#include "base/x86/parking.h"
#include "base/support/lists.h"

/* Where a value was as the round began: in one of some scalar registers, or in memory. */
typedef struct {
    register_set scalars;
    const x86_access *memory;
} origin;

typedef struct {
    origin of[X86_REGISTERS]; /* what each scalar register holds, if that is a copy */
    GArray *fetched;          /* of origin: the masks that came from outside their registers */
    register_set parked;      /* the scalar registers that hold a mask */
} round_so_far;

static origin source_of(const round_so_far *so_far, const x86_instruction *copy)
{
    if (copy->accesses)
        return (origin){0, copy->access[0].loads ? copy->access : NULL};
    const register_set read = copy->reads & ~copy->only_kept & X86_SCALARS;
    return read ? so_far->of[__builtin_ctzll(read)] : (origin){0};
}

/* An indexed place is another in each round. */
static bool same_place(const x86_access *from, const x86_access *to)
{
    return from && from->base == to->base && from->displacement == to->displacement &&
           from->index == X86_NO_REGISTER && to->index == X86_NO_REGISTER;
}

/* Gives whether it stores a mask where one was fetched from. */
static bool follow(round_so_far *so_far, const x86_instruction *facts)
{
    const bool copies = facts->copies && !((facts->reads | facts->writes) & X86_VECTORS);
    const origin source = copies ? source_of(so_far, facts) : (origin){0};
    const register_set data = facts->reads & ~facts->addressing & ~facts->only_kept;
    const bool of_a_mask = copies && (data & (X86_MASKS | so_far->parked));
    if (copies && (facts->writes & X86_MASKS) && !of_a_mask)
        g_array_append_val(so_far->fetched, source);
    for (register_set left = facts->writes & X86_SCALARS; left; left &= left - 1)
        so_far->of[__builtin_ctzll(left)] = source;
    so_far->parked =
        of_a_mask ? so_far->parked | (facts->writes & X86_SCALARS) : so_far->parked & ~facts->writes;
    EACH_VALUE (origin, fetched, so_far->fetched)
        if (of_a_mask && facts->accesses && facts->access[0].stores &&
            same_place(fetched->memory, facts->access))
            return true;
    return false;
}

bool x86_parks_a_mask(const GPtrArray *body)
{
    g_autoptr(GArray) fetched = VALUES_NEW(origin);
    round_so_far so_far = {.fetched = fetched};
    for (int number = 0; number < X86_REGISTERS; number++)
        so_far.of[number].scalars = REGISTER(number);
    EACH (x86_instruction, facts, body)
        if (follow(&so_far, facts))
            return true;
    EACH_VALUE (origin, each, fetched)
        if (each->scalars & so_far.parked)
            return true;
    return false;
}
