/* One way of compiling a program: a shared library to run, and a traced twin for the audit. */
#pragma once
#include "mca/image.h"
#include "pisa/instrument.h"
#include "pisa/program.h"

typedef struct {
    const program *program;
    const char *mode; /* emulate, baseline, proxy, cautious or real */
    GPtrArray *flags; /* its own; add to them before builds_make */
    char *library, *traced_library;
    image *image, *traced_image;
    trace_map map;
    char *warnings; /* what the compiler said */
} build;

/* An empty array that frees the builds put in it. */
GPtrArray *build_list_new(void);

/* A new build in the list, with exactly these features on. */
build *build_add(GPtrArray *builds, const program *p, const char *mode, const GPtrArray *features);

/* The same for a build that is only modelled, for a CPU that has what the extensions need. */
build *build_add_modelled(GPtrArray *builds, const program *p, const char *mode, const GPtrArray *features);

/* If an earlier build in the list has the same flags as `last`, drops that and gives the earlier one. */
build *build_reuse(GPtrArray *builds, build *last);

/* Compiles in parallel those not yet made. A compile error is reported for the first build that has it. */
bool builds_make(const GPtrArray *builds, GError **error);

/* Whether its results are garbage. */
bool build_is_projected(const build *b);

/* Equal for builds with the same code and data. */
char *build_fingerprint(const build *b);

/* The kernel's function in the timed library, or NULL. */
const symbol *build_entry(const build *b, const char *kernel);

/* The constants in its code and data, the most telling first, as an array for the runner. */
json_t *build_constants(const build *b);
