#include "pisa/harness/tape.h"
#include "pisa/runner/process.h"
#include "base/x86/host/cpu.h"
#include "base/x86/emit/emit_replay.h"
#include <sys/mman.h>
#include <unistd.h>

/* A doubled replay has each value twice. */
static const size_t SCRATCH_BYTES = 2 * LIMIT_RECORDING_BYTES;

/* Between a tape and its guard page. Every prefetch that reached the guard would walk the page tables. */
enum { MARGIN_BYTES = X86_TAPE_LOOKAHEAD + 4 * CACHE_LINE };

static char *scratch(void)
{
    static char *memory;
    if (!memory) {
        memory = process_map(SCRATCH_BYTES + (size_t)getpagesize());
        mprotect(memory + SCRATCH_BYTES, (size_t)getpagesize(), PROT_NONE);
    }
    return memory;
}

static void run_with(subject *s, site_mode sites)
{
    const site_mode before = s->sites;
    s->sites = sites;
    subject_run(s, 1);
    s->sites = before;
}

void tape_run_without(subject *s)
{
    run_with(s, SITES_TRUE);
}

GBytes *tape_record(subject *s)
{
    library *lib = &s->library;
    lib->tape = scratch();
    lib->tape_end = lib->tape + SCRATCH_BYTES;
    run_with(s, SITES_RECORDING);
    const size_t length = (size_t)(lib->tape_reached - lib->tape);
    GBytes *recording = g_bytes_new(lib->tape, length);
    if (length > HUGE_PAGE)
        madvise(scratch(), length, MADV_REMOVE);
    return recording;
}

/* Whole huge pages, as the arrays have. The last mapping is left behind, since tapes seldom outgrow it. */
static void make_room(subject *s, size_t length)
{
    s->tape_room = (length / HUGE_PAGE + 1) * HUGE_PAGE;
    char *start = mmap(NULL, s->tape_room + 2 * HUGE_PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start != MAP_FAILED)
        start += -(uintptr_t)start % HUGE_PAGE;
    if (start == MAP_FAILED || mprotect(start, s->tape_room, PROT_READ | PROT_WRITE) != 0)
        process_refuse("there is not enough memory for its recording. Use a smaller --size.");
    madvise(start, s->tape_room, MADV_HUGEPAGE);
    s->tape_guard = start + s->tape_room;
}

void tape_load(subject *s, GBytes *recording)
{
    size_t length;
    const void *bytes = g_bytes_get_data(recording, &length);
    if (length + MARGIN_BYTES >= s->tape_room)
        make_room(s, length + MARGIN_BYTES);
    char *end = s->tape_guard - MARGIN_BYTES;
    if (length > 0)
        memcpy(end - length, bytes, length);
    s->library.tape = end - length;
    s->library.tape_end = end;
}

void tape_record_and_load(subject *s)
{
    g_autoptr(GBytes) recording = tape_record(s);
    tape_load(s, recording);
}
