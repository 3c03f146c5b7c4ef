#include "pisa/harness/tasks/stream.h"
#include "pisa/runner/process.h"
#include "base/x86/host/cpu.h"
#include "base/x86/host/leaves.h"
#include <math.h>

enum { FEWEST_PASSES = 4, WORDS_IN_A_LINE = CACHE_LINE / sizeof(uint64_t) };
static const double ENOUGH_NS = 100e3;

#define UNCHECKED __attribute__((no_sanitize("address", "undefined")))

UNCHECKED static void touch(volatile uint64_t *words, size_t count, bool rewrite)
{
#pragma GCC unroll 4
    for (size_t at = 0; at < count; at += WORDS_IN_A_LINE) {
        const uint64_t word = words[at];
        if (rewrite)
            words[at] = word;
    }
}

/* Takes `stretch` words of each array in turn. */
static void pass(const arena *arrays, size_t stretch)
{
    const arena_shape shape = arrays->shape;
    for (size_t from = 0; from < shape.words; from += stretch)
        for (int i = 0; i < shape.inputs + shape.outputs; i++)
            touch(arrays->array[i] + from, MIN(stretch, shape.words - from), i >= shape.inputs);
}

double stream_time(const arena *arrays)
{
    const arena_shape shape = arrays->shape;
    if (shape.words * sizeof(uint64_t) * (size_t)(shape.inputs + shape.outputs) <= (size_t)cpu_cache_bytes(1))
        return 0;
    double least = HUGE_VAL;
    const double deadline = process_nanoseconds() + ENOUGH_NS;
    for (int passes = 0; passes < FEWEST_PASSES || process_nanoseconds() < deadline; passes++) {
        const double start = process_nanoseconds();
        pass(arrays, passes % 2 ? shape.words : 4 * WORDS_IN_A_LINE); /* a CPU may be quicker either way */
        least = fmin(least, process_nanoseconds() - start);
    }
    return least;
}
