/* An extension, as its description gives it. docs/descriptions.md explains every key. */
#pragma once
#include "base/support/limits.h"
#include "base/x86/emit/emit.h"
#include "base/x86/parts.h"
#include "proxies/sequence.h"

typedef enum { ROLE_INPUT, ROLE_OUTPUT, ROLE_TEMP } operand_role;

/* What a vector holds. A float of 8 or 16 bits is stored as an integer, and has helpers that convert it. */
typedef struct {
    const char *name, *stored_as;
    unsigned bits;
    bool converted;
} element_type;

typedef struct operand {
    char *name;
    const operand_type *type;
    operand_role role;
    unsigned index;              /* among the instruction's operands */
    const struct operand *tied;  /* of an output: the input whose register it takes */
    const fixed_register *fixed; /* NULL if the compiler chooses */
    long long low, high;         /* of an immediate */
    const element_type *element; /* of a vector; NULL for unsigned integers as wide as its part of a lane */
    memory_use memory;           /* of an input that is an address */
    const char *pointer;         /* its C type, interned, if it is declared as a pointer */
    bool spare;                  /* a temp that pisa has added for the stand-ins that it builds */
    bool folds;                  /* the real instruction could take it from memory */
} operand;

/* A piece of C or assembly, and the line of the description where it starts. `text` is NULL if absent. */
typedef struct {
    char *text;
    int line;
} snippet;

/* A bit for each operand of an instruction, by its index. */
typedef uint32_t operand_set;
#define OPERAND(item) ((operand_set)1 << (item)->index)

/* Existing instructions that take the place of a proposed one. effects.h fills in what they do. */
typedef struct {
    char *text; /* NULL if absent */
    int line;
    operand_set uses;         /* the inputs that it reads, the outputs that it writes, and its temps */
    operand_set reads_stale;  /* outputs and temps whose old contents it waits for: false dependencies */
    operand_set writes_early; /* outputs that it writes while an input is still to be read */
    operand_set overwrites;   /* inputs that it changes, as a scatter does its mask */
    register_set clobbers;    /* registers that it writes, and that hold no operand */
    bool low_registers;       /* it cannot name vector registers 16 to 31 */
    const char *legacy_sse;   /* an instruction on vectors that has no VEX prefix, or NULL */
    const char *not_decoded;  /* an instruction that the decoder does not know, or NULL */
    bool cannot_fold;         /* it cannot take its folded operand from memory */
    operand_set waits_for[LIMIT_OPERANDS]; /* by output: the inputs that reach it */
} form;

/* Today's instructions that a proposed one would take the place of. */
typedef struct {
    form code;
    sequence_graph graph;
} sequence;

#define HARDWARE_LEAST_LATENCY 1.0
#define HARDWARE_LEAST_THROUGHPUT 0.1
#define HARDWARE_MOST_CYCLES 100.0

/* What the proposal would be built as. A figure that is not stated is NAN. */
typedef struct {
    int line; /* 0 if absent */
    hardware_unit unit;
    double latency[LIMIT_OPERANDS]; /* by operand */
    double throughput;
    unsigned uops;
    bool real_latency, real_throughput, real_uops; /* as its real form measures here */
    double added_latency, added_throughput;        /* by a study that slows it */
} hardware;

/* Texts are interned, or NULL. */
typedef struct {
    const char *mnemonics; /* in the forms, that wait for what their destinations held */
    const char *unmended;  /* the text of a form that still does, once those are zeroed */
} form_waits;

typedef struct {
    const struct description *extension;
    char *mnemonic, *feature;
    char *name; /* of the intrinsic */
    int line;
    bool optional;
    unsigned lane_bits, lanes;
    double tolerance;    /* of its baseline, if it has floating-point outputs; NAN for the default */
    GPtrArray *operands; /* the parameters in order, then `result` if any, then the temps */
    snippet prototype, syntax, lane, emulate, baseline, native;
    hardware hardware;
    form proxy, cautious, real;
    GPtrArray *replaces;              /* of sequence */
    form_waits *waits;                /* what this host was found to do with those */
    form shell, lean_shell;           /* absent until its stand-ins are built: see hardware/shell.h */
    bool built_proxy, built_cautious; /* the description has none, so pisa has built it from `hardware` */
} instruction;

typedef struct description {
    char *name, *path;
    GPtrArray *requires; /* CPU features */
    GPtrArray *instructions;
} description;

/* The cautious form, which defaults to the proxy. */
static inline const form *instruction_cautious(const instruction *proposed)
{
    return proposed->cautious.text ? &proposed->cautious : &proposed->proxy;
}

static inline bool instruction_has_baseline(const instruction *proposed)
{
    return proposed->baseline.text || proposed->replaces->len > 0;
}

/* Whether it applies to programs that do not name it. */
static inline bool description_replaces(const description *extension)
{
    EACH (instruction, proposed, extension->instructions)
        if (proposed->replaces->len > 0)
            return true;
    return false;
}
