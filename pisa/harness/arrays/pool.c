#include "pisa/harness/arrays/pool.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/harness/following.h"
#include "pisa/runner/process.h"
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static const double PATIENCE_NS = 0.5e9;
static const size_t POOL_BYTES = 32 * MIB;

/* On inputs that do not fit its state, a call may take this many times as long before it counts as hung. */
static const double HUNG = 20, LEAST_TIMEOUT = 0.5;

static arena_shape pool_shape;
static uint64_t *pool_words;

typedef struct {
    arena source, arrays, prepared, expected;
} workspace;

static void prepare_set(subject *s, workspace *w, unsigned set)
{
    inputs_fill_set(&w->source, set);
    subject_prepare(s, &w->arrays, &w->source);
}

/* Whether set 1 does the same after the preparation of set 0, and after calls, as after its own. */
static bool takes_copied_inputs(subject *s, workspace *w)
{
    prepare_set(s, w, 0);
    following_call(s); /* it may set something up */
    subject_release(s);

    prepare_set(s, w, 1);
    arena_copy(&w->prepared, &w->arrays);
    const double start = process_nanoseconds();
    const block_path own = following_call(s);
    const double seconds = (process_nanoseconds() - start) / 1e9;
    arena_copy_outputs(&w->expected, &w->arrays);
    subject_release(s);

    prepare_set(s, w, 0);
    bool same = arena_same_outputs(&w->prepared, &w->arrays);
    double *timeout = &g_array_index(request.subjects, subject_request, s->index).timeout;
    const double usual = *timeout;
    *timeout = LEAST_TIMEOUT + HUNG * seconds;
    for (int call = 0; call < 2 && same; call++) {
        arena_copy(&w->arrays, &w->prepared);
        same = paths_equal(own, following_call(s)) && arena_same_outputs(&w->expected, &w->arrays);
    }
    *timeout = usual;
    subject_release(s);
    return same;
}

static size_t bytes_of_set(arena_shape shape)
{
    return (size_t)shape.inputs * shape.words * sizeof(uint64_t);
}

static bool write_pool(subject *s, workspace *w)
{
    FILE *file = fopen(request.feed.pool, "wbe");
    if (!file)
        return false;
    const arena_shape shape = w->arrays.shape;
    const double deadline = process_nanoseconds() + PATIENCE_NS;
    bool written = true;
    const size_t sets = MIN(request.feed.sets, POOL_BYTES / MAX(1, bytes_of_set(shape)));
    for (unsigned set = 0; set < sets && process_nanoseconds() < deadline; set++) {
        prepare_set(s, w, set);
        for (int i = 0; i < shape.inputs; i++)
            written &= fwrite(w->arrays.array[i], sizeof(uint64_t), shape.words, file) == shape.words;
        subject_release(s);
    }
    return fclose(file) == 0 && written;
}

void task_pool(subject *all)
{
    const arena_shape shape = subjects_shape(all);
    workspace w = {arena_new(shape, STAGGERED), arena_new(shape, GUARD_AFTER), arena_new(shape, STAGGERED),
                   arena_new(shape, STAGGERED)};
    following_start();
    bool copies_do = true;
    EACH_SUBJECT (s, all)
        copies_do = copies_do && takes_copied_inputs(s, &w);
    answer.feed = copies_do && write_pool(all, &w) ? FEED_RESTORED : FEED_PREPARED;
}

unsigned pool_open(arena_shape shape)
{
    const size_t set_bytes = bytes_of_set(shape);
    const int file = set_bytes ? open(request.feed.pool, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    const size_t bytes = (size_t)lseek(file, 0, SEEK_END);
    pool_words = mmap(NULL, bytes, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0);
    pool_shape = shape;
    close(file);
    return pool_words == MAP_FAILED ? 0 : (unsigned)(bytes / set_bytes);
}

arena pool_set(unsigned set)
{
    arena inputs = {pool_shape};
    inputs.shape.outputs = 0;
    for (size_t i = 0; i < (size_t)pool_shape.inputs; i++)
        inputs.array[i] = pool_words + (set * (size_t)pool_shape.inputs + i) * pool_shape.words;
    return inputs;
}
