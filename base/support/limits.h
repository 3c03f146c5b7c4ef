/* Every limit on input, set well above real use. docs/command.md lists them for users. */
#pragma once
#include <stddef.h>

#define MIB ((size_t)1 << 20)

#define LIMIT_DESCRIPTION_BYTES (1 * MIB)
#define LIMIT_SOURCE_BYTES (16 * MIB) /* a kernel, assembly or a CSV file */
#define LIMIT_RECORD_BYTES (64 * MIB)
#define LIMIT_ELF_BYTES (1024 * MIB)
#define LIMIT_TOOL_OUTPUT_BYTES (256 * MIB)
#define LIMIT_KERNEL_OUTPUT_BYTES (16 * MIB)
#define LIMIT_ARRAY_BYTES (2048 * MIB)    /* all arrays of one kernel together */
#define LIMIT_RECORDING_BYTES (512 * MIB) /* the true results that one call replays */
#define LIMIT_PACE_BYTES (64 * MIB)       /* the readings of the clock that a benchmark is given again */
#define LIMIT_TREE_BYTES (2048 * MIB) /* one copy: of a tree, a working folder, or what an argument names */
#define LIMIT_CACHE_BYTES (512 * MIB)

enum {
    LIMIT_YAML_DEPTH = 16,
    LIMIT_YAML_ALIASES = 1000,
    LIMIT_INSTRUCTIONS = 1000,      /* in one description */
    LIMIT_OPERANDS = 24,            /* gcc takes 30 in one asm statement, ties included */
    LIMIT_LISTING = 100000,         /* instructions given to llvm-mca at once */
    LIMIT_REPLAYED_WORDS = 64,      /* of memory, after one use of an instruction */
    LIMIT_STAND_IN_STEPS = 64,      /* instructions in a stand-in that pisa builds */
    LIMIT_SEQUENCE = 16,            /* instructions in one of `replaces`, without its copies */
    LIMIT_SEQUENCES = 16,           /* for one instruction */
    LIMIT_MATCH_WINDOW = 64,        /* instructions, from the first of a match to its last */
    LIMIT_MATCH_TRIES = 4096,       /* steps of the search from one last instruction */
    LIMIT_SOLVED_IMMEDIATES = 4096, /* values that are tried for those which stand only in arithmetic */
    LIMIT_GROUP_LENGTH = 8,         /* instructions in one that `pisa suggest` joins */
    LIMIT_GROUP_INPUTS = 4,
    LIMIT_SUGGESTIONS = 5,
    LIMIT_WORKLOADS = 256, /* in one study */
    LIMIT_FEATURE_SETS = 48,
    LIMIT_CELLS = 1024,    /* workloads times columns, so that its record can be opened */
    LIMIT_DESIGNS = 256,   /* in one design map */
    LIMIT_THREADS = 4096,  /* and forked children, in one run of a program */
    LIMIT_FLOWS = 1 << 22, /* pairs of instructions between which the audit sees results pass */
    LIMIT_TREE_ENTRIES = 200000,
    LIMIT_SIZE = 1 << 26,
    LIMIT_SIZES = 64,
};
