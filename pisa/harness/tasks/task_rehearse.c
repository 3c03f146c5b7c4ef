#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/arrays/compare.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/runner/process.h"
#include "pisa/harness/tape.h"
#include "pisa/runner/findings.h"
#include "pisa/runtime/tape_difference.h"

/* A kernel is called once to settle, twice to record, and once to replay. */
enum { CALLS = 4 };

typedef struct {
    feed_kind feed;
    arena source, arrays, start, expected;
} rehearsal;

static void begin(rehearsal *r, subject *s)
{
    subject_prepare(s, &r->arrays, &r->source);
    arena_copy(&r->start, &r->arrays);
    tape_run_without(s);
}

static void between_calls(rehearsal *r, subject *s)
{
    if (r->feed == FEED_RESTORED) {
        arena_copy(&r->arrays, &r->start);
    } else if (r->feed == FEED_PREPARED) {
        subject_release(s);
        subject_prepare(s, &r->arrays, &r->source);
    }
}

static void find_expected(rehearsal *r, subject *emulation)
{
    begin(r, emulation);
    for (int call = 1; call < CALLS; call++) {
        between_calls(r, emulation);
        subject_run(emulation, 1);
    }
    arena_copy_inputs(&r->expected, &r->start);
    arena_copy_outputs(&r->expected, &r->arrays);
    subject_release(emulation);
}

static run_findings difference(GBytes *first, GBytes *second)
{
    size_t length, other_length;
    const char *a = g_bytes_get_data(first, &length), *b = g_bytes_get_data(second, &other_length);
    return tapes_compare(a, length, b, other_length);
}

/* Gives how two recordings differed. */
static run_findings try_feed(rehearsal *r, subject *emulation, subject *replaying)
{
    find_expected(r, emulation);
    begin(r, replaying);
    between_calls(r, replaying);
    g_autoptr(GBytes) first = tape_record(replaying);
    between_calls(r, replaying);
    g_autoptr(GBytes) second = tape_record(replaying);
    const run_findings found = difference(first, second);
    const bool differs = found.tape != TAPE_FITS;
    tape_load(replaying, first);
    between_calls(r, replaying);
    replaying->sites = differs ? SITES_TRUE : SITES_CHECKING;
    subject_run(replaying, 1);
    if (!differs)
        subjects_agree(emulation, &r->expected, replaying, &r->arrays);
    subject_release(replaying);
    return found;
}

void task_rehearse(subject *all)
{
    const arena_shape shape = subjects_shape(all);
    rehearsal r = {request.feed.kind, arena_new(shape, STAGGERED), arena_new(shape, GUARD_AFTER),
                   arena_new(shape, STAGGERED), arena_new(shape, STAGGERED)};
    inputs_fill_set(&r.source, 0);
    for (run_findings found; (found = try_feed(&r, &all[0], &all[1])).tape != TAPE_FITS; r.feed++)
        if (r.feed == FEED_PREPARED)
            findings_refuse_tape(&found);
    answer.feed = r.feed;
}
