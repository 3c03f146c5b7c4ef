/* All that a process gets from the one that starts it. It is noted once, where the user's command starts the
 * program, and every run starts from that. */
#pragma once
#include "base/support/error.h"
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>

/* A descriptor that the program inherits, beside its two for output. */
typedef struct {
    int number;
    bool is_pipe;
    const char *contents; /* a file that holds all there was to read, or a device; NULL for /dev/null */
} inherited_input;

/* Where the command sends the program's standard output. */
typedef enum { OUTPUT_SHOWN, OUTPUT_TO_A_FILE, OUTPUT_TO_A_PIPE } output_kind;

/* The texts are interned. */
typedef struct {
    const char *executable, *folder;
    GArray *arguments, *environment; /* of const char *, ended by NULL */
    GArray *inputs;                  /* of inherited_input */
    output_kind output;
    struct rlimit limits[RLIM_NLIMITS];
    cpu_set_t cpus;
    sigset_t ignored, blocked;
    mode_t umask;
    int personality;
} surroundings;

/* Writes the calling process's own to the file. Its inputs are read to their end,
 * and kept beside that. */
bool surroundings_note(const char *path, const char *executable, const GPtrArray *arguments, GError **error);

surroundings *surroundings_load(const char *path); /* NULL if it cannot */
void surroundings_free(surroundings *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(surroundings, surroundings_free)

/* For a new child that has its descriptors: becomes the program, or returns if it cannot. */
void surroundings_execute(const surroundings *s, bool keeps_cpus);
