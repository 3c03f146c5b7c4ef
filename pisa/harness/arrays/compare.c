#include "pisa/harness/arrays/compare.h"
#include "pisa/harness/arrays/numbers.h"
#include "pisa/runner/process.h"
#include "base/support/stats.h"
#include <math.h>

enum { TYPICAL_SAMPLE = 4096 };

/* Shows the whole element where that is short, and otherwise the one word. */
static void show_words(const arena *expected, const arena *found, mismatch *how)
{
    const arena_shape *shape = &expected->shape;
    const size_t words = shape->words / shape->n;
    how->element = how->index / words;
    const size_t from = words <= MAX_WORDS_SHOWN ? how->element * words : how->index;
    const size_t to = words <= MAX_WORDS_SHOWN ? from + words : from + 1;
    for (int k = 0; k < shape->inputs + shape->outputs; k++)
        for (size_t at = from; at < to; at++) {
            const bool input = k < shape->inputs;
            how->words[how->word_count++] = (shown_word){input, input ? k : k - shape->inputs, at,
                                                         expected->array[k][at], found->array[k][at]};
        }
}

static bool kernel_mismatch(const arena *expected, const arena *found, mismatch *how)
{
    const arena_shape *shape = &expected->shape;
    how->index = shape->words;
    for (int k = 0; k < shape->outputs; k++)
        for (size_t at = 0; at < how->index; at++)
            if (expected->array[shape->inputs + k][at] != found->array[shape->inputs + k][at]) {
                how->index = at;
                how->output = k;
            }
    if (how->index == shape->words)
        return false;
    show_words(expected, found, how);
    return true;
}

/* The median size of an output's numbers, on the first inputs. A sum that cancels has no relative accuracy of
 * its own, so errors are measured against at least this. */
static double typical_size(const arena *expected, int array)
{
    static double known[2 * PISA_MAX_ARRAYS];
    if (known[array] > 0)
        return known[array];
    g_autoptr(GArray) sizes = VALUES_NEW(double);
    for (size_t at = 0; at < numbers_count(&expected->shape) && sizes->len < TYPICAL_SAMPLE; at++) {
        const double size = fabs(numbers_at(expected, array, at));
        if (isnormal(size) && !numbers_unwritten(expected, array, at))
            g_array_append_val(sizes, size);
    }
    known[array] = sizes->len ? stats_quantile_of(sizes, 0.5) : 0;
    return known[array];
}

/* Both zeros are equal, and so are all NaNs. */
static double relative_error(double expected, double found, double typical)
{
    if (expected == found || (isnan(expected) && isnan(found)))
        return 0;
    if (!isfinite(expected) || !isfinite(found))
        return HUGE_VAL;
    return fabs(expected - found) / fmax(fmax(fabs(expected), fabs(found)), typical);
}

static uint64_t bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static void show_numbers(const arena *expected, const arena *found, mismatch *how)
{
    const arena_shape *shape = &expected->shape;
    how->element = how->index / (numbers_count(shape) / shape->n);
    for (int k = 0; k < shape->inputs + shape->outputs; k++) {
        const bool input = k < shape->inputs;
        if (input || k == shape->inputs + how->output)
            how->words[how->word_count++] = (shown_word){input, input ? k : how->output, how->index,
                                                         bits_of(numbers_at(expected, k, how->index)),
                                                         bits_of(numbers_at(found, k, how->index))};
    }
}

/* It is the largest error that is told, so that one run shows what tolerance would do. */
static bool number_mismatch(const arena *expected, const arena *found, double tolerance, mismatch *how)
{
    const arena_shape *shape = &expected->shape;
    how->numbers = shape->element;
    how->error = how->tolerance = tolerance;
    for (int k = shape->inputs; k < shape->inputs + shape->outputs; k++) {
        const double typical = typical_size(expected, k);
        for (size_t at = 0; at < numbers_count(shape); at++) {
            const bool both_written = numbers_unwritten(expected, k, at) == numbers_unwritten(found, k, at);
            const double error =
                both_written ? relative_error(numbers_at(expected, k, at), numbers_at(found, k, at), typical)
                             : HUGE_VAL;
            if (error > how->error) {
                how->error = error;
                how->output = k - shape->inputs;
                how->index = at;
            }
        }
    }
    if (how->error > tolerance)
        show_numbers(expected, found, how);
    return how->error > tolerance;
}

static bool find_mismatch(const arena *expected, const subject *s, const arena *found, mismatch *how)
{
    if (expected->shape.element != PISA_WORDS)
        return number_mismatch(expected, found, s->kernel.tolerance, how);
    return kernel_mismatch(expected, found, how);
}

bool subjects_agree(const subject *truth, const arena *expected, const subject *s, const arena *found)
{
    mismatch how = {.build = s->label, .truth = truth->label};
    const bool differ = find_mismatch(expected, s, found, &how);
    if (differ)
        g_array_append_val(answer.mismatches, how);
    return !differ;
}
