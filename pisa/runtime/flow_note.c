#include "pisa/runtime/flow_note.h"
#include "pisa/runtime/runtime.h"
#include <string.h>

enum { FIRST_BITS = 12 };

/* Those that this process has noted: a table with open addressing, at most half full. */
static uint64_t *known;
static unsigned bits;
static size_t known_count;

static uint64_t *slot_for(uint64_t key)
{
    size_t at = key * 0x9e3779b97f4a7c15 >> (64 - bits);
    while (known[at] && known[at] != key)
        at = (at + 1) & (((size_t)1 << bits) - 1);
    return &known[at];
}

static void grow(void)
{
    uint64_t *old = known;
    const size_t slots = old ? (size_t)1 << bits : 0;
    bits = old ? bits + 1 : FIRST_BITS;
    known = runtime_map(sizeof *known << bits);
    for (size_t i = 0; i < slots; i++)
        if (old[i])
            *slot_for(old[i]) = old[i];
    if (old)
        runtime_unmap(old, slots * sizeof *old);
}

bool flow_note(value_origin from, value_origin to, int via, unsigned role)
{
    if (from == CLEAN)
        return false;
    if (2 * known_count >= (size_t)1 << bits || !known)
        grow();
    const uint32_t mask = (1U << ORIGIN_BITS) - 1;
    const value_flow found = {from & mask, to & mask, (unsigned)via & 127, role & 7};
    uint64_t key;
    memcpy(&key, &found, sizeof key);
    uint64_t *slot = slot_for(key);
    if (*slot)
        return true;
    *slot = key;
    known_count++;
    if (board->steering.flows == LIMIT_FLOWS) {
        runtime_end_probe();
        runtime_stop(STOP_MANY_FLOWS);
    }
    board_flows(board)[board->steering.flows++] = found;
    return true;
}
