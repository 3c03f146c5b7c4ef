#include "base/binary/reach.h"
#include "base/support/text.h"

/* A pass over one function's instructions. After bytes that the decoder does not know, it tries again one
 * byte on, and so can misread a few more. */
typedef struct {
    const char *code;
    size_t size, at;
    uint64_t start, end; /* `end` is the address after the current instruction */
    x86_instruction facts;
} walk;

static walk walk_of(const image *file, uint64_t start, size_t size)
{
    size_t available;
    const char *code = image_code_at(file, start, &available);
    return (walk){code, MIN(size, available), .start = start};
}

static bool walk_on(walk *w)
{
    if (w->at >= w->size)
        return false;
    w->facts = x86_decode(w->code + w->at, w->size - w->at);
    w->at += w->facts.known ? w->facts.length : 1;
    w->end = w->start + w->at;
    return true;
}

/* A stub is a jump through a pointer that the dynamic linker fills in. Gives that pointer's address, or 0. */
static uint64_t pointer_of_stub(const image *file, uint64_t address)
{
    walk w = walk_of(file, address, X86_LONGEST_INSTRUCTION);
    while (walk_on(&w) && w.facts.landing)
        continue;
    const bool is_stub = w.facts.flow == FLOW_JUMP && w.facts.accesses == 1 && w.facts.access[0].relative;
    return is_stub ? w.end + (uint64_t)w.facts.access[0].displacement : 0;
}

destination image_destination(const image *file, uint64_t end, const x86_instruction *branch)
{
    destination to = {0};
    to.address = image_branch_target(file, end, branch, &to.name);
    to.function = image_function_at(file, to.address);
    const uint64_t pointer = to.function || file->relocatable ? 0 : pointer_of_stub(file, to.address);
    if (pointer) {
        to.name = image_name_at(file, pointer);
        to.address = image_pointer_at(file, pointer);
        to.function = to.address ? image_function_at(file, to.address) : NULL;
    }
    if (to.function && !(pointer && to.name))
        to.name = to.function->name;
    if (to.function && to.function->resolver) /* what will run is one of its variants */
        to = (destination){.name = to.name};
    if (to.name && !*to.name)
        to.name = NULL;
    return to;
}

static void add_once(const symbol *function, GPtrArray *functions, GHashTable *seen)
{
    if (function && g_hash_table_add(seen, (void *)function))
        g_ptr_array_add(functions, (void *)function);
}

static GHashTable *set_of(const GPtrArray *functions)
{
    GHashTable *set = g_hash_table_new(NULL, NULL);
    EACH (symbol, known, functions)
        g_hash_table_add(set, known);
    return set;
}

void image_reach(const image *file, const symbol *root, GPtrArray *functions)
{
    if (!root || g_ptr_array_find(functions, root, NULL))
        return;
    g_ptr_array_add(functions, (void *)root);
    g_autoptr(GHashTable) seen = set_of(functions);
    for (unsigned i = functions->len - 1; i < functions->len; i++) {
        const symbol *caller = functions->pdata[i];
        for (walk w = walk_of(file, caller->address, caller->size); walk_on(&w);) {
            const destination to =
                w.facts.direct ? image_destination(file, w.end, &w.facts) : (destination){0};
            if (to.function && to.function->address == to.address)
                add_once(to.function, functions, seen);
        }
    }
}

/* The function that begins after nothing but padding, or NULL. */
static const symbol *function_after(const image *file, uint64_t address)
{
    enum { MOST_PADDING = 256 };
    walk w = walk_of(file, address, MOST_PADDING);
    while (!image_function_at(file, address + w.at) && walk_on(&w))
        if (!w.facts.padding)
            return NULL;
    return image_function_at(file, address + w.at);
}

static bool runs_on_after(const x86_instruction *facts)
{
    return facts->flow == FLOW_ON || facts->flow == FLOW_BRANCH;
}

void image_follow_jumps(const image *file, GPtrArray *functions)
{
    g_autoptr(GHashTable) seen = set_of(functions);
    for (unsigned i = 0; i < functions->len; i++) {
        const symbol *from = functions->pdata[i];
        bool runs_on = false;
        for (walk w = walk_of(file, from->address, from->size); walk_on(&w);) {
            if (w.facts.direct && w.facts.flow != FLOW_CALL)
                add_once(image_destination(file, w.end, &w.facts).function, functions, seen);
            if (!w.facts.padding)
                runs_on = w.facts.known && runs_on_after(&w.facts);
        }
        if (runs_on)
            add_once(function_after(file, from->address + from->size), functions, seen);
    }
}

GPtrArray *image_variants(const image *file, const symbol *resolver)
{
    GPtrArray *names = strings_new();
    for (walk w = walk_of(file, resolver->address, resolver->size); walk_on(&w);) {
        if (!w.facts.takes_address)
            continue;
        const destination to = image_destination(file, w.end, &w.facts);
        const bool starts_function = to.function && to.function->address == to.address;
        if (to.name && (starts_function || (file->relocatable && !to.address)))
            strings_add_once(names, to.name);
    }
    return names;
}

bool image_never_returns(const image *file, const destination *callee)
{
    static const char KNOWN[] =
        "abort exit _exit _Exit quick_exit pthread_exit err errx longjmp _longjmp siglongjmp __longjmp_chk "
        "__assert_fail __stack_chk_fail __stack_chk_fail_local __chk_fail __fortify_fail __libc_fatal "
        "__libc_message "
        "malloc_printerr __cxa_throw __cxa_rethrow __cxa_bad_cast _Unwind_Resume _ZSt9terminatev";
    const char *name = callee->name ? callee->name : "";
    if (text_among(name, KNOWN) ||
        ((g_str_has_prefix(name, "_ZSt") || g_str_has_prefix(name, "std::")) && strstr(name, "__throw_")))
        return true;
    const symbol *function = callee->function;
    if (!function)
        return false;
    bool runs_on = true;
    for (walk w = walk_of(file, function->address, function->size); walk_on(&w);) {
        const x86_flow flow = w.facts.flow;
        if (!w.facts.known || flow == FLOW_RETURN ||
            ((flow == FLOW_JUMP || flow == FLOW_BRANCH) &&
             (!w.facts.direct || image_destination(file, w.end, &w.facts).function != function)))
            return false;
        if (!w.facts.padding)
            runs_on = runs_on_after(&w.facts);
    }
    return !runs_on;
}

const char *image_function_needs(const image *file, const symbol *function)
{
    g_autoptr(GPtrArray) needs = strings_new();
    for (walk w = walk_of(file, function->address, function->size); walk_on(&w);)
        if (w.facts.known && *w.facts.needs)
            strings_add_once(needs, w.facts.needs);
    return strings_join(needs, " ");
}
