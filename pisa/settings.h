/* The command line, parsed. */
#pragma once
#include "support/error.h"
#include <stdint.h>

typedef struct {
    const char *command;
    GPtrArray *arguments; /* the whole command line */
    GPtrArray *files;
    GPtrArray *compiler_arguments; /* after -- */

    GPtrArray *isa, *kernels;
    GPtrArray *features; /* NULL unless given */
    GArray *sizes;       /* of size_t; empty unless given */
    char *cc, *output;
    int64_t seed;
    double timeout; /* for one run of a kernel */
    double seconds; /* to spend timing one result */
    GPtrArray *targets;
    double max_error; /* negative unless given */
    gboolean list, paper;
    GPtrArray *partitions;
    char *program_arguments, *ignore_lines;
    char *slower, *format, *preset, *against;
    double cores, ghz, measured_ghz, efficiency; /* 0 unless given, but for the last */
    char *mcpu, *llvm_mca, *function;
    gboolean json, header, timeline;
} settings;

/* The groups of options that a command takes. */
enum {
    TAKES_ISA = 1 << 0,
    TAKES_BUILD = 1 << 1,
    TAKES_KERNEL = 1 << 2,
    TAKES_TIMING = 1 << 3,
    TAKES_RECORD = 1 << 4,
    TAKES_HEADER = 1 << 5,
    TAKES_MODEL = 1 << 6,
    TAKES_LISTING = 1 << 7,
    TAKES_PAIRS = 1 << 8,
    TAKES_FEATURES = 1 << 9,
    TAKES_SLOWER = 1 << 10,
    TAKES_TARGET_MACHINE = 1 << 11,
    TAKES_FORMAT = 1 << 12,
    TAKES_SEED = 1 << 13,
    TAKES_SLURM = 1 << 14,
    TAKES_PROGRAM = 1 << 15,
};

typedef struct {
    const char *name, *operands, *summary;
    unsigned options;
    unsigned min_files, max_files;
} command_syntax;

/* On --help this succeeds with `help` set, and nothing else is to be done. */
settings *settings_parse(const command_syntax *syntax, char **argv, char **help, GError **error);
void settings_free(settings *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(settings, settings_free)

/* Appends the sizes in "4096", "2^14", "2^10..2^17" or a list of those. */
bool sizes_parse(const char *text, GArray *sizes, GError **error);
