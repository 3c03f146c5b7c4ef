/* What the host CPU is and can do. Features go by the names of the compilers' -m flags. */
#pragma once
#include "base/support/error.h"

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 }; /* in bytes */

/* Every feature that pisa can detect. */
GPtrArray *cpu_known_features(void);

/* Whether the host has the feature, and PISA_DISABLE hides neither it nor one it builds on. */
bool cpu_has(const char *feature);

/* The first of `features` that the host lacks, or NULL. */
const char *cpu_first_missing(const GPtrArray *features);

/* The names in PISA_DISABLE. */
GPtrArray *cpu_disabled(void);
bool cpu_check_disabled(GError **error);

typedef struct {
    const char *core;   /* "Zen 5", or NULL if unknown */
    const char *models; /* llvm-mca's names for it, best first, separated by spaces */
} cpu_core;

cpu_core cpu_identify(void);
bool cpu_is_amd(void);

/* What a record says of the host. The texts are interned. */
typedef struct {
    const char *name, *core, *system;
    const char *core_kind; /* of a hybrid CPU, as in hybrid.h; otherwise NULL */
    unsigned cpus;         /* that pisa may use */
    bool virtual_machine;
    GPtrArray *features, *disabled;
    long cache_bytes[3]; /* from the first level; 0 if unknown */
} cpu_facts;

cpu_facts cpu_describe(void);
void cpu_facts_clear(cpu_facts *facts);

/* The widest vector registers that the host has, whatever PISA_DISABLE hides: 128, 256 or 512. */
unsigned cpu_vector_bits(void);

/* Runs a chain of dependent instructions for some 30 µs, and gives the number of cycles that it took. */
double cpu_spend_cycles(void);

/* Runs the loop of x86_width_body for some 10 µs, and gives the number of its rounds. */
#define X86_WIDTH_NOPS 96
double cpu_fill_width(void);
