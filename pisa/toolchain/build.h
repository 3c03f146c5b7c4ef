/* One way of compiling a program: its files to run, and on demand a traced copy for the audit. */
#pragma once
#include "pisa/toolchain/assembly/blocks.h"
#include "pisa/toolchain/program.h"
#include "proxies/hardware/design.h"

/* What a proposed instruction becomes. */
typedef enum {
    MODE_EMULATE,
    MODE_BASELINE,
    MODE_PROXY,
    MODE_CAUTIOUS,
    MODE_PADDED,
    MODE_LEAN,
    MODE_MARKED, /* its baseline, and then a site that changes nothing */
    MODE_REAL,   /* the true instruction, in an asm statement */
    MODE_NATIVE, /* the compiler's own code for it */
} build_mode;

/* As -DPISA_MODE takes it. */
const char *mode_name(build_mode mode);

typedef struct build {
    const program *program;
    build_mode mode;
    GPtrArray *flags;    /* its own; add to them before builds_make */
    bool doubles_replay; /* if it replays, what that costs is measured on it */

    /* A twin is not compiled. It is its origin's assembly with other stand-ins at the sites. */
    const struct build *origin;
    const design *design;
    stand_in stand_in;

    /* Filled in by builds_make. An emulation has no blocks. */
    image *timed;
    GPtrArray *units; /* one for each source */
    GArray *blocks;
    GArray *misses; /* of near_miss, in a proxy build that was searched for sequences; or NULL */
    char *warnings; /* what the compiler said */

    /* Filled in by builds_trace. Only a projected build has steps. */
    image *traced;
    GArray *steps;          /* of traced_step */
    GPtrArray *step_pieces; /* the piece of each */
} build;

/* An empty array that frees the builds put in it. */
GPtrArray *build_list_new(void);

/* A new build in the list, with exactly these features on. */
build *build_add(GPtrArray *builds, const program *p, build_mode mode, const GPtrArray *features);

/* The same for a build that is only modelled, for a CPU that has what the extensions need. */
build *build_add_modelled(GPtrArray *builds, const program *p, build_mode mode, const GPtrArray *features);

/* `origin` must be of MODE_PADDED or MODE_LEAN, and earlier in the list. */
build *build_add_twin(GPtrArray *builds, const build *origin, const design *stand_ins, stand_in which);

/* One of MODE_MARKED, that is otherwise like a compiled one. */
build *build_add_marked(GPtrArray *builds, const build *like);

/* If an earlier build in the list has the same flags as `last`, drops that and gives the earlier one. */
build *build_reuse(GPtrArray *builds, build *last);

/* Whether stand-ins take the place of its proposed instructions, so that its results are garbage. A marked
 * build is treated as if they did. */
bool build_is_projected(const build *b);

/* ---- Of a build that has been made ---- */

/* Whether the two have the same code and data. */
bool build_equals(const build *a, const build *b);

/* Whether its code has a site of that intrinsic. */
bool build_uses(const build *b, const char *intrinsic);

static inline const basic_block *build_block(const build *b, unsigned index)
{
    return &g_array_index(b->blocks, basic_block, index);
}

/* The kernel's function in the timed library, or NULL. */
const symbol *build_entry(const build *b, const char *kernel);

/* Sites are numbered through its units. This is the number of that unit's first. */
unsigned build_first_site(const build *b, const unit *u);

/* The constants in its code and data, the most telling first, as an array of uint64_t. */
GArray *build_constants(const build *b);
