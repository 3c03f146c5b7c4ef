/* A private copy of a build's shared library, so that two subjects of one build share no globals.
 *
 * In a projected build the sites can be switched between the stand-ins' garbage and true results. They start
 * true, before the first constructor, so that only timed code ever sees garbage. */
#pragma once
#include "pisa/runner/protocol.h"

typedef struct library {
    const char *copy; /* its path */
    void *handle;
    char *base;
    build_link *link;
    site_mode sites;
    unsigned char (*original)[MAX_PATCH_BYTES]; /* the code that each patch replaces: sites, then replays */
    const char *tape, *tape_end;                /* NULL unless it replays. A guard page soon follows */
    const char *tape_reached;                   /* where the last call left the cursor */
    uint64_t uses;                              /* of emulated instructions, in the last call */
    struct library *next;
} library;

/* Before the first: sets up the runtime. */
void libraries_start(void);

void library_copy(library *lib, const char *path);

/* These run its constructors, and its destructors. */
void library_load(library *lib);
void library_unload(library *lib);

void library_switch_sites(library *lib, site_mode wanted);

/* How many sites of any library have taken their detours. */
uint64_t library_emulations(void);

/* Whether an access there ran off the end of a tape. */
bool library_guards_tape(uintptr_t address);

/* The address as the file of its build has it, or 0 if it is in no build. */
uint64_t library_offset_of(const void *address);
