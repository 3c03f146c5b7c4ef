#include "pisa/runtime/program/tapes.h"
#include "base/x86/emit/emit_replay.h"
#include "base/x86/system_call.h"
#include "pisa/runtime/runtime.h"
#include "pisa/runtime/tape_difference.h"
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 4096 };

/* A doubled replay has each value twice. */
#define ROOM (2 * LIMIT_RECORDING_BYTES)
#define STRIDE (ROOM + HUGE_PAGE)

/* Between a tape and its guard page. Every prefetch that reached the guard would walk the page tables. */
enum { MARGIN_BYTES = X86_TAPE_LOOKAHEAD + 4 * CACHE_LINE };

typedef struct {
    uint64_t identity;
    const char *start, *end;
} tape;

static char *scratch; /* shared with the runs that record: a stride for each lane */
static char *shelf;   /* the same for the tapes that are kept */
static tape *kept;
static unsigned kept_count;

static char *reserve(size_t bytes, long sharing)
{
    const long memory = SYSTEM_CALL(mmap, 0, (long)(bytes + HUGE_PAGE), PROT_NONE,
                                    sharing | MAP_ANONYMOUS | MAP_NORESERVE, -1);
    if (memory < 0)
        runtime_stop(STOP_NO_MEMORY);
    return (char *)memory + -(uintptr_t)memory % HUGE_PAGE;
}

static void open_up(char *start, size_t bytes)
{
    if (SYSTEM_CALL(mprotect, (long)start, (long)bytes, PROT_READ | PROT_WRITE) != 0)
        runtime_stop(STOP_NO_MEMORY);
}

void tapes_reserve(void)
{
    const unsigned lanes = board->orders.lanes;
    if (!board->orders.replays)
        return;
    scratch = reserve(lanes * STRIDE, MAP_SHARED);
    shelf = reserve(lanes * STRIDE + HUGE_PAGE, MAP_PRIVATE);
    kept = runtime_map(lanes * sizeof *kept);
    for (unsigned i = 0; i < lanes; i++)
        open_up(scratch + i * STRIDE, ROOM);
}

static const tape *tape_of(const lane *l)
{
    for (const tape *t = kept; t < kept + kept_count; t++)
        if (t->identity == l->identity)
            return t;
    return NULL;
}

static char *scratch_of(const lane *l)
{
    return scratch + (size_t)(l - board->lanes) * STRIDE;
}

void tapes_give(lane *l)
{
    const site_mode sites = board->orders.sites;
    if (!board->orders.replays || sites == SITES_TRUE)
        return;
    const tape *t = tape_of(l);
    if (l >= board->lanes + board->orders.lanes || (!t && sites != SITES_RECORDING))
        runtime_stop(STOP_OTHER_LANES);
    l->link.cursor = sites == SITES_RECORDING ? scratch_of(l) : t->start;
    l->tape_end = sites == SITES_RECORDING ? NULL : t->end;
}

/* A long one gets whole huge pages. */
static void keep(const lane *l, size_t length)
{
    const size_t unit = length > HUGE_PAGE / 8 ? HUGE_PAGE : PAGE;
    const size_t room = (length + MARGIN_BYTES + unit - 1) / unit * unit;
    char *start = shelf + kept_count * STRIDE, *end = start + room - MARGIN_BYTES;
    open_up(start, room);
    SYSTEM_CALL(madvise, (long)start, (long)room, MADV_HUGEPAGE);
    memcpy(end - length, scratch_of(l), length);
    kept[kept_count++] = (tape){l->identity, end - length, end};
}

static void compare(const lane *l, size_t length)
{
    const tape *t = tape_of(l);
    const run_findings found =
        tapes_compare(t ? t->start : NULL, t ? (size_t)(t->end - t->start) : 0, scratch_of(l), length);
    board->run = found.tape == TAPE_FITS ? board->run : found;
}

/* A run that meets the guard page leaves its cursor in a register. */
static bool is_full(const lane *l)
{
    unsigned char is_there = 0;
    SYSTEM_CALL(mincore, (long)(scratch_of(l) + ROOM - PAGE), PAGE, (long)&is_there);
    return is_there & 1;
}

static void settle_recording(const lane *l, bool is_first)
{
    const size_t length = (size_t)(l->link.cursor - scratch_of(l));
    if (is_full(l))
        board->run.tape = TAPE_FULL;
    else if (is_first)
        keep(l, length);
    else if (board->run.tape == TAPE_FITS)
        compare(l, length);
    SYSTEM_CALL(madvise, (long)scratch_of(l), (long)ROOM, MADV_REMOVE);
}

void tapes_settle(void)
{
    const bool is_first = kept_count == 0;
    const unsigned lanes = MIN(board->lanes_started, board->orders.lanes);
    if (!board->orders.replays || board->orders.sites == SITES_TRUE || board->stop)
        return;
    for (const lane *l = board->lanes; l < board->lanes + lanes; l++)
        if (board->orders.sites == SITES_RECORDING)
            settle_recording(l, is_first);
        else if (l->link.cursor != l->tape_end)
            board->run.tape = l->link.cursor > l->tape_end ? TAPE_SHORT : TAPE_LONG;
    if (lanes != kept_count && board->run.tape == TAPE_FITS)
        board->stop = STOP_OTHER_LANES;
}
