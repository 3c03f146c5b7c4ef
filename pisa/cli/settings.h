/* The command line, parsed. */
#pragma once
#include "pisa/studies/explore/explore.h"
#include "pisa/studies/suggest/suggest.h"
#include "pisa/studies/validation.h"
#include "reports/scale.h"

typedef struct {
    const char *command;
    char *folder;         /* in which it was given */
    GPtrArray *arguments; /* the whole command line */
    GPtrArray *given;     /* its options, each as --name or --name=value */

    study_options study;
    validation_options validation;
    scale_options scale; /* its numbers are 0 unless given, but for the efficiency */
    explore_options explore;
    suggest_options suggest;
    char *example;
    bool header, paper, no_cache;

    GPtrArray *workloads;
    GPtrArray *partitions; /* NULL without --slurm */
    report_format format;
    bool json, verbose;
    char *output;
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
    TAKES_DESIGNS = 1 << 10,
    TAKES_TARGET_MACHINE = 1 << 11,
    TAKES_FORMAT = 1 << 12,
    TAKES_SEED = 1 << 13,
    TAKES_SLURM = 1 << 14,
    TAKES_PROGRAM = 1 << 15,
    TAKES_VALUES = 1 << 16,
    TAKES_EXAMPLE = 1 << 17,
    TAKES_GROUPS = 1 << 18,
    TAKES_WORKLOADS = 1 << 19,

    OF_A_WORKLOAD = TAKES_ISA | TAKES_BUILD | TAKES_KERNEL | TAKES_TIMING | TAKES_SEED | TAKES_PROGRAM |
                    TAKES_VALUES | TAKES_MODEL,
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

/* ---- Options from a study's file ---- */

/* The names of those in these groups that take a value, with spaces between. */
const char *settings_names(unsigned groups);

/* With the command's options that hold for a workload. Their paths are made absolute. */
settings *settings_for_workload(const settings *command);

bool settings_take(settings *options, const char *name, const char *text, GError **error);

/* Once all are taken. */
bool settings_finish(settings *options, GError **error);
