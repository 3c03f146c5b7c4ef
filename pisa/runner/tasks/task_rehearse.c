#include "pisa/runner/tasks/tasks.h"
#include "pisa/runner/arrays/compare.h"
#include "pisa/runner/arrays/inputs.h"
#include "pisa/runner/process.h"
#include "pisa/runner/tape.h"
#include "base/support/text.h"
#include <inttypes.h>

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
    if (!s->has_main)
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
    for (int call = emulation->has_main ? CALLS - 1 : 1; call < CALLS; call++) {
        between_calls(r, emulation);
        subject_run(emulation, 1);
    }
    arena_copy_inputs(&r->expected, &r->start);
    arena_copy_outputs(&r->expected, &r->arrays);
    subject_release(emulation);
}

/* The bytes from there on, up to eight, as a number. */
static uint64_t word_at(const char *bytes, size_t length, size_t offset)
{
    uint64_t word = 0;
    memcpy(&word, bytes + offset, MIN(sizeof word, length - offset));
    return word;
}

/* NULL if there is none. */
static const char *difference(GBytes *first, GBytes *second)
{
    size_t length, other_length;
    const char *a = g_bytes_get_data(first, &length), *b = g_bytes_get_data(second, &other_length);
    const size_t common = MIN(length, other_length);
    for (size_t at = 0; at < common; at += sizeof(uint64_t))
        if (word_at(a, common, at) != word_at(b, common, at))
            return text_intern("word %zu of the results was 0x%" PRIx64 " in one run and 0x%" PRIx64
                               " in the next",
                               at / sizeof(uint64_t) + 1, word_at(a, common, at), word_at(b, common, at));
    if (length != other_length)
        return text_intern("one run gave %zu bytes of results and the next %zu", length, other_length);
    return NULL;
}

/* Gives what differed, or NULL. */
static const char *try_feed(rehearsal *r, subject *emulation, subject *replaying)
{
    find_expected(r, emulation);
    begin(r, replaying);
    between_calls(r, replaying);
    g_autoptr(GBytes) first = tape_record(replaying);
    between_calls(r, replaying);
    g_autoptr(GBytes) second = tape_record(replaying);
    const char *differs = difference(first, second);
    tape_load(replaying, first);
    between_calls(r, replaying);
    replaying->sites = differs ? SITES_TRUE : SITES_CHECKING;
    subject_run(replaying, 1);
    if (!differs)
        subjects_agree(emulation, &r->expected, replaying, &r->arrays);
    subject_release(replaying);
    return differs;
}

void task_rehearse(subject *all)
{
    const arena_shape shape = subjects_shape(all);
    rehearsal r = {request.feed.kind, arena_new(shape, STAGGERED), arena_new(shape, GUARD_AFTER),
                   arena_new(shape, STAGGERED), arena_new(shape, STAGGERED)};
    inputs_fill_set(&r.source, 0);
    for (const char *differs; (differs = try_feed(&r, &all[0], &all[1])); r.feed++)
        if (r.feed == FEED_PREPARED || all->has_main)
            process_refuse_replay(differs);
    answer.feed = r.feed;
}
