#include "pisa/runner/library.h"
#include "pisa/runner/tracing/footprint.h"
#include "pisa/runner/process.h"
#include "base/support/text.h"
#include <dlfcn.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#define COPY_PATH "/proc/self/fd/"

static library *loaded; /* a list, the newest first */
static uint64_t emulations;

static char *pointed_at(const int32_t *offset)
{
    return (char *)offset + *offset;
}

/* A site too short for a jump is patched with a trap. */
static void on_trap(int number, G_GNUC_UNUSED siginfo_t *info, void *context)
{
    for (const library *lib = loaded; lib; lib = lib->next)
        for (const detour_entry *entry = lib->link->sites.first; entry < lib->link->sites.end; entry++)
            if (pointed_at(&entry->start) == hooks_trap_address(context)) {
                hooks_resume_at(context, pointed_at(&entry->detour));
                return;
            }
    signal(number, SIG_DFL); /* it is the user's own */
    raise(number);
}

static size_t table_length(detour_table table)
{
    return (size_t)(table.end - table.first);
}

/* Counting through the sites, then the replays. NULL past the last. */
static const detour_entry *entry_at(const build_link *link, size_t index)
{
    const size_t sites = table_length(link->sites);
    if (index < sites)
        return link->sites.first + index;
    return index - sites < table_length(link->replays) ? link->replays.first + (index - sites) : NULL;
}

static size_t patch_room(const detour_entry *entry)
{
    return MIN((size_t)(pointed_at(&entry->end) - pointed_at(&entry->start)), MAX_PATCH_BYTES);
}

static void protect_patches(const build_link *link, int protection)
{
    uintptr_t low = UINTPTR_MAX, high = 0;
    const detour_entry *entry;
    for (size_t i = 0; (entry = entry_at(link, i)); i++) {
        low = MIN(low, (uintptr_t)pointed_at(&entry->start));
        high = MAX(high, (uintptr_t)pointed_at(&entry->end));
    }
    low -= low % (uintptr_t)getpagesize();
    if (mprotect((void *)low, high - low, protection) != 0)
        process_refuse("this system does not let pisa patch its build. Allow writable code for pisa.");
}

/* Where the entry's code is sent in that mode, or NULL if it runs as it is. */
static const char *destination(const detour_entry *entry, bool is_site, site_mode mode)
{
    switch (mode) {
    case SITES_TRUE:
        return pointed_at(is_site ? &entry->detour : &entry->end);
    case SITES_RECORDING:
        return pointed_at(&entry->detour);
    case SITES_CHECKING:
        return is_site && !entry->replayed ? pointed_at(&entry->detour) : NULL;
    default:
        return NULL;
    }
}

void library_switch_sites(library *lib, site_mode wanted)
{
    const build_link *link = lib->link;
    const size_t sites = table_length(link->sites);
    stage->garbage = sites > 0 && wanted == SITES_AS_TIMED;
    stage->recording = wanted == SITES_RECORDING;
    stage->replaying = lib->tape && (wanted == SITES_AS_TIMED || wanted == SITES_CHECKING);
    if (sites == 0 || lib->sites == wanted)
        return;
    lib->sites = wanted;
    protect_patches(link, PROT_READ | PROT_WRITE | PROT_EXEC);
    const detour_entry *entry;
    for (size_t i = 0; (entry = entry_at(link, i)); i++) {
        char *start = pointed_at(&entry->start);
        const char *target = destination(entry, i < sites, wanted);
        unsigned char code[MAX_PATCH_BYTES];
        memcpy(code, lib->original[i], sizeof code);
        if (target)
            hooks_patch(start, patch_room(entry), target, code);
        memcpy(start, code, patch_room(entry));
    }
    protect_patches(link, PROT_READ | PROT_EXEC);
}

HOOK_HANDLER static void ignore_step(G_GNUC_UNUSED int64_t token)
{
}

static void emulate_site(site_emulator *emulate, unsigned char (*slots)[SLOT_BYTES])
{
    emulations++;
    emulate(slots);
}

uint64_t library_emulations(void)
{
    return emulations;
}

bool library_guards_tape(uintptr_t address)
{
    for (const library *lib = loaded; lib; lib = lib->next)
        if (lib->tape && address - (uintptr_t)lib->tape_end < (uintptr_t)getpagesize())
            return true;
    return false;
}

static void exit_at_once(int status)
{
    if (loaded->before_exit)
        loaded->before_exit();
    _exit(status);
}

/* HOOK_ATTACH: the first constructor of the library that is being loaded calls this. */
void pisa_runner_attach(build_link *link);
__attribute__((used, visibility("default"))) void pisa_runner_attach(build_link *link)
{
    library *lib = loaded;
    Dl_info place;
    dladdr(link, &place);
    lib->base = place.dli_fbase;
    lib->link = link;
    lib->original =
        g_malloc0_n(table_length(link->sites) + table_length(link->replays), sizeof *lib->original);
    const detour_entry *entry;
    for (size_t i = 0; (entry = entry_at(link, i)); i++)
        memcpy(lib->original[i], pointed_at(&entry->start), patch_room(entry));
    link->written = footprint_written_words();
    link->exit_at_once = exit_at_once;
    hooks_install(link);
    library_switch_sites(lib, SITES_TRUE);
}

void library_copy(library *lib, const char *path)
{
    g_autofree char *bytes = NULL;
    gsize length;
    const int copy = memfd_create("pisa-build", MFD_CLOEXEC);
    if (copy < 0 || !g_file_get_contents(path, &bytes, &length, NULL) ||
        write(copy, bytes, length) != (ssize_t)length)
        process_refuse("its build cannot be copied into memory. Raise the limits on memory and open files.");
    *lib = (library){.copy = text_intern(COPY_PATH "%d", copy)};
    hooks_on_step = ignore_step;
    hooks_on_site = emulate_site;
    hooks_on_probe = footprint_probe;
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_trap, .sa_flags = SA_SIGINFO}, NULL);
}

void library_load(library *lib)
{
    static build_link not_attached;
    lib->link = &not_attached;
    lib->next = loaded;
    loaded = lib;
    lib->handle = dlopen(lib->copy, RTLD_NOW | RTLD_LOCAL);
    if (!lib->handle)
        process_refuse("its build cannot be loaded: %s. Check the libraries and flags after --.", dlerror());
}

void library_unload(library *lib)
{
    library_switch_sites(lib, SITES_TRUE);
    dlclose(lib->handle);
    /* The C library keeps it until exit if a thread has data to destroy in it. */
    void *still_there = dlopen(lib->copy, RTLD_NOW | RTLD_NOLOAD);
    if (still_there)
        return;
    g_free(lib->original);
    library **place = &loaded;
    while (*place != lib)
        place = &(*place)->next;
    *place = lib->next;
}

uint64_t library_offset_of(const void *address)
{
    Dl_info place;
    if (!dladdr(address, &place) || !g_str_has_prefix(place.dli_fname, COPY_PATH))
        return 0;
    return (uint64_t)((const char *)address - (const char *)place.dli_fbase);
}
