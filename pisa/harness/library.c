#include "pisa/harness/library.h"
#include "pisa/runner/findings.h"
#include "pisa/runtime/modules.h"
#include "pisa/runtime/runtime.h"
#include "pisa/runner/process.h"
#include "base/support/text.h"
#include <dlfcn.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#define COPY_PATH "/proc/self/fd/"

static library *loaded; /* a list, the newest first */
static uint64_t emulations;

/* A site too short for a jump is patched with a trap. */
static void on_trap(int number, G_GNUC_UNUSED siginfo_t *info, void *context)
{
    for (const library *lib = loaded; lib; lib = lib->next)
        for (const detour_entry *entry = lib->link->sites.first; entry < lib->link->sites.end; entry++)
            if (detour_place(&entry->start) == hooks_trap_address(context)) {
                hooks_resume_at(context, detour_place(&entry->detour));
                return;
            }
    signal(number, SIG_DFL); /* it is the user's own */
    raise(number);
}

void library_switch_sites(library *lib, site_mode wanted)
{
    const bool has_sites = module_patch(lib->link, 0);
    stage->garbage = has_sites && wanted == SITES_AS_TIMED;
    stage->recording = wanted == SITES_RECORDING;
    stage->replaying = lib->tape && (wanted == SITES_AS_TIMED || wanted == SITES_CHECKING);
    board->orders.sites = wanted;
    if (has_sites && lib->sites != wanted)
        module_switch_sites(lib->link, wanted, lib->original);
    lib->sites = wanted;
}

static void emulate_site(site_emulator *emulate, unsigned char (*slots)[SLOT_BYTES])
{
    emulations++;
    runtime_emulate(emulate, slots);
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

/* The first constructor of the library that is being loaded calls this. */
static void attach(build_link *link)
{
    library *lib = loaded;
    lib->base = (char *)link->header;
    lib->link = link;
    size_t patches = 0;
    while (module_patch(link, patches))
        patches++;
    lib->original = g_malloc0_n(patches, sizeof *lib->original);
    for (size_t i = 0; i < patches; i++)
        memcpy(lib->original[i], detour_place(&module_patch(link, i)->start),
               detour_room(module_patch(link, i)));
    module_attach(link);
    library_switch_sites(lib, SITES_TRUE);
}

static void on_stop(void)
{
    findings_end_at_stop(board);
}

void libraries_start(void)
{
    const board_orders orders = findings_orders();
    board = process_map(board_bytes(&orders));
    findings_start(board, &orders);
    runtime_enter_lane(board->lanes, attach);
    runtime_on_stop = on_stop;
    hooks_on_site = emulate_site;
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_trap, .sa_flags = SA_SIGINFO}, NULL);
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
