/* Port pressure: what llvm-mca's model says of the loops of some builds. */
#pragma once
#include "mca/paths/path_reason.h"
#include "base/support/lists.h"

/* The cycles at which one run of an instruction passed each stage. */
typedef struct {
    long dispatched, issued, executed, retired;
} timeline_entry;

/* Which way a conditional jump goes on a path. */
typedef enum { BRANCH_UNSAID, BRANCH_TAKEN, BRANCH_NOT_TAKEN } branch_way;

/* One instruction, or one whole site. */
typedef struct {
    char *text;
    char *proxy; /* of a site: the instructions that stand in for it */
    branch_way branch;
    double uops, latency;
    double *pressure; /* cycles on each of the report's resources */
    GArray *timeline; /* of timeline_entry, if that was asked for */
} port_row;

typedef enum {
    BOUND_BY_PORT,
    BOUND_BY_DISPATCH,
    BOUND_BY_DEPENDENCY,
    BOUND_BY_LATENCY,
    BOUND_BY_THROUGHPUT, /* as stated */
    BOUND_BY_CALL,
    BOUND_BY_PLACEHOLDER
} bound_kind;

/* The texts are interned. */
typedef struct {
    bound_kind kind;
    const char *name, *text, *busiest;
    GPtrArray *chain;    /* the mnemonics along it, for the two kinds that have one */
    double chain_cycles; /* of a dependency chain */
    const char *work;    /* what the ports that bound it do, in words; or NULL */
} bottleneck;

/* Figures are for one iteration. */
typedef struct {
    const char *function;
    bool loop, marked;
    path_reason path;
    unsigned off_path;  /* instructions on its other paths */
    bool through_table; /* the path follows an indirect jump */
    unsigned depth, machine_instructions;
    double iterations; /* in one call; NAN if unknown */
    double cycles, uops, cycles_per_unit, runs_per_unit;
    unsigned spills, reloads, calls;
    bool parks_a_mask; /* it keeps a mask outside the mask registers from one iteration to the next */
    double *pressure;
    GPtrArray *rows;
    bottleneck bottleneck;
} port_loop;

typedef struct {
    const char *name;
    char *input;      /* the exact text given to llvm-mca */
    GPtrArray *loops; /* the hottest first */
    bool counted;     /* it is known how often each loop runs */
    double cycles_per_unit, coverage;
    unsigned instructions_read;
    double left_out;                 /* instructions outside the loops */
    bool of_a_kernel;                /* pisa built it, so it may have been timed */
    double measured_cycles_per_unit; /* NAN unless it was timed */
} port_build;

typedef struct {
    const char *llvm_mca, *cpu; /* the version, and the name that it was given */
    const char *model;          /* the core whose model really ran */
    const char *stands_in_for;  /* the core that was meant, if that is another */
    const char *resource_prefix;
    bool host_model;
    bool is_brief;                /* its record keeps only the hottest code */
    const char *syntax;           /* what a text was read as, or NULL */
    GPtrArray *resources, *roles; /* their names, and what each does in words */
    GPtrArray *builds;
} port_report;

port_report *port_report_new(void);
void port_report_free(port_report *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(port_report, port_report_free)

port_build *port_build_add(port_report *report, const char *name);
port_loop *port_loop_add(const port_report *report, port_build *b);
port_row *port_row_add(const port_report *report, port_loop *loop);

/* Whether model and measurement differ by more than a quarter. */
bool port_build_differs(const port_build *b);

/* The loops as assembly, with each proposed instruction beside its stand-in. */
char *port_build_listing(const port_build *b);
