#include "pisa/harness/arrays/arena.h"
#include "pisa/runner/process.h"
#include "base/x86/host/cpu.h"
#include <sys/mman.h>

static const size_t PAGE = 4096;

static size_t round_up(size_t value, size_t step)
{
    return (value + step - 1) / step * step;
}

static char *reserve(size_t bytes, int protection)
{
    char *memory = mmap(NULL, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        process_refuse("there is not enough memory for its arrays. Use a smaller --size.");
    return memory;
}

static uint64_t *guarded(size_t bytes, arena_layout layout)
{
    const size_t span = round_up(bytes, PAGE);
    char *start = reserve(span + 2 * GUARD_BYTES, PROT_NONE) + GUARD_BYTES;
    if (mprotect(start, span, PROT_READ | PROT_WRITE) != 0)
        process_refuse("there is not enough memory for its arrays. Use a smaller --size.");
    return (uint64_t *)(void *)(layout == GUARD_AFTER ? start + span - bytes : start);
}

arena arena_new(arena_shape shape, arena_layout layout)
{
    arena arrays = {shape};
    const size_t count = (size_t)shape.inputs + (size_t)shape.outputs, bytes = shape.words * sizeof(uint64_t);
    if (layout != STAGGERED) {
        for (size_t i = 0; i < count; i++)
            arrays.array[i] = guarded(bytes, layout);
        return arrays;
    }
    const size_t stride = round_up(bytes, PAGE) + PAGE / MAX(count, 1) / CACHE_LINE * CACHE_LINE;
    const size_t total = round_up(count * stride, HUGE_PAGE);
    char *start = reserve(total + HUGE_PAGE, PROT_READ | PROT_WRITE);
    start += -(uintptr_t)start % HUGE_PAGE;
    madvise(start, total, MADV_HUGEPAGE);
    for (size_t i = 0; i < count; i++)
        arrays.array[i] = (uint64_t *)(void *)(start + i * stride);
    return arrays;
}

void arena_copy_inputs(arena *to, const arena *from)
{
    for (int i = 0; i < to->shape.inputs; i++)
        memcpy(to->array[i], from->array[i], to->shape.words * sizeof(uint64_t));
}

void arena_copy_outputs(arena *to, const arena *from)
{
    for (int i = to->shape.inputs; i < to->shape.inputs + to->shape.outputs; i++)
        memcpy(to->array[i], from->array[i], to->shape.words * sizeof(uint64_t));
}

void arena_copy(arena *to, const arena *from)
{
    arena_copy_inputs(to, from);
    arena_copy_outputs(to, from);
}

static bool same_arrays(const arena *a, const arena *b, int first, int count)
{
    for (int i = first; i < first + count; i++)
        if (memcmp(a->array[i], b->array[i], a->shape.words * sizeof(uint64_t)) != 0)
            return false;
    return true;
}

bool arena_same_inputs(const arena *a, const arena *b)
{
    return same_arrays(a, b, 0, a->shape.inputs);
}

bool arena_same_outputs(const arena *a, const arena *b)
{
    return same_arrays(a, b, a->shape.inputs, a->shape.outputs);
}

void arena_fill_outputs(arena *arrays)
{
    const arena_shape *shape = &arrays->shape;
    for (int i = shape->inputs; i < shape->inputs + shape->outputs; i++)
        memset(arrays->array[i], FILLER, shape->words * sizeof(uint64_t));
}
