#include "pisa/harness/tasks/stored_state.h"
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    char *base, *variables, *end; /* of a loaded build: its variables come last */
    bool thread_local;
} layout;

struct stored_state {
    char *variables;
    size_t length;
    pisa_data data;
    char *contents; /* of the variables, and then of each array */
};

static int read_layout(struct dl_phdr_info *object, G_GNUC_UNUSED size_t size, void *into)
{
    layout *l = into;
    if (object->dlpi_addr != (uintptr_t)l->base)
        return 0;
    for (const Elf64_Phdr *p = object->dlpi_phdr; p < object->dlpi_phdr + object->dlpi_phnum; p++) {
        if (p->p_type == PT_GNU_RELRO)
            l->variables = l->base + p->p_vaddr + p->p_memsz;
        if (p->p_type == PT_LOAD)
            l->end = l->base + p->p_vaddr + p->p_memsz;
        l->thread_local |= p->p_type == PT_TLS;
    }
    return 1;
}

static size_t array_bytes(const arena *arrays)
{
    return arrays->shape.words * sizeof(uint64_t);
}

static int array_count(const arena *arrays)
{
    return arrays->shape.inputs + arrays->shape.outputs;
}

/* Whether the word is an address in some other memory. Nothing is mapped in the lowest 4 GiB. */
static bool points_outside(uintptr_t word, const layout *l, const arena *arrays)
{
    if (word >> 32 == 0 || word >> 47 != 0 || word - (uintptr_t)l->base <= (size_t)(l->end - l->base))
        return false;
    for (int i = 0; i < array_count(arrays); i++)
        if (word - (uintptr_t)arrays->array[i] <= array_bytes(arrays))
            return false;
    return msync((void *)(word - word % (uintptr_t)getpagesize()), 1, MS_ASYNC) == 0;
}

static bool any_points_outside(const void *memory, size_t bytes, const layout *l, const arena *arrays)
{
    for (size_t i = 0; i < bytes / sizeof(uintptr_t); i++)
        if (points_outside(((const uintptr_t *)memory)[i], l, arrays))
            return true;
    return false;
}

stored_state *state_store(const subject *s, const arena *arrays, size_t room)
{
    layout l = {s->library.base};
    dl_iterate_phdr(read_layout, &l);
    if (!l.variables || l.thread_local || s->kernel.release)
        return NULL;
    const size_t length = (size_t)(l.end - l.variables), padded = (length + 7) / 8 * 8;
    const size_t bytes = padded + (size_t)array_count(arrays) * array_bytes(arrays);
    if (bytes > room)
        return NULL;
    g_autofree char *contents = g_malloc0(bytes);
    memcpy(contents, l.variables, length);
    memset(contents + ((char *)s->library.link - l.variables), 0, sizeof(build_link)); /* pisa's own */
    for (int i = 0; i < array_count(arrays); i++)
        memcpy(contents + padded + (size_t)i * array_bytes(arrays), arrays->array[i], array_bytes(arrays));
    if (any_points_outside(contents, bytes, &l, arrays) ||
        any_points_outside(&s->data, sizeof s->data, &l, arrays))
        return NULL;
    const stored_state state = {l.variables, padded, s->data, g_steal_pointer(&contents)};
    return g_memdup2(&state, sizeof state);
}

void state_restore(const stored_state *state, subject *s, arena *arrays)
{
    const build_link link = *s->library.link;
    memcpy(state->variables, state->contents, state->length);
    *s->library.link = link;
    s->data = state->data;
    for (int i = 0; i < array_count(arrays); i++)
        memcpy(arrays->array[i], state->contents + state->length + (size_t)i * array_bytes(arrays),
               array_bytes(arrays));
    subject_reseed();
}
