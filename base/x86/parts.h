/* The existing instructions from which stand-ins are built. What each takes is measured, never tabled. */
#pragma once
#include "base/x86/decode.h"

typedef enum {
    UNIT_ADD,
    UNIT_LOGIC,
    UNIT_SHIFT,
    UNIT_SHUFFLE,
    UNIT_COMPARE,
    UNIT_MULTIPLY,
    UNIT_FLOAT_ADD,
    UNIT_FLOAT_MULTIPLY,
    UNIT_DIVIDE,
    UNIT_LOAD,
    UNIT_STORE,
    UNITS,
} hardware_unit;

#define ON(unit) (1U << (unit))

/* "float-add" */
const char *x86_unit_name(hardware_unit unit);

/* The units that compute in a register file, as a set. */
unsigned x86_units_of(operand_kind file);

/* Whether cores have the unit on nearly all ports of its register file. */
static inline bool x86_unit_is_everywhere(hardware_unit which, operand_kind file)
{
    return which == UNIT_ADD || which == UNIT_LOGIC || (which == UNIT_COMPARE && file == KIND_SCALAR);
}

enum {
    PART_ACCUMULATES = 1 << 0, /* it reads its destination */
    PART_FLOATS = 1 << 1,
    PART_VEX = 1 << 2,       /* it cannot take a mask, or registers from 16 on */
    PART_EVEX = 1 << 3,      /* it needs AVX-512 at every width */
    PART_WIDE = 1 << 4,      /* it has no 128-bit form */
    PART_NO_MEMORY = 1 << 5, /* Y must be a register */
    PART_NO_MASK = 1 << 6,
    PART_IDIOM = 1 << 7,  /* with one register as X and Y it waits for nothing */
    PART_UNEVEN = 1 << 8, /* its time depends on its operands, so it only gives its unit's default figures */
    PART_NARROW = 1 << 9, /* it has only a 128-bit form */
};

typedef struct {
    /* X and Y are its sources, R its destination and P an address. X.xmm fixes a width, and # is the size
     * suffix. */
    const char *text;
    unsigned units;
    const char
        *same_circuit; /* a pattern for the mnemonics that are the same circuit under another name, or NULL */
    unsigned flags;
    const char *needs, *needs_for_512; /* beyond AVX2, and beyond AVX-512 F */
    operand_kind to;                   /* the file of R */
    unsigned bytes;                    /* that it loads or stores; 0 for a whole register */
    register_set clobbers;
} x86_part;

/* Registers of one kind at one width. */
typedef struct {
    operand_kind kind;
    unsigned bits;
} x86_bank;

/* The parts that read the bank, the plainest of each unit first. `has` says which features may be used. */
GPtrArray *x86_parts_of(x86_bank bank, bool (*has)(const char *feature));

/* The features that any llvm-mca model with AVX-512 has, and those of one with AVX2. */
bool x86_avx512_model_has(const char *feature);
bool x86_avx2_model_has(const char *feature);

/* A copy within a register file, or the plainest way from one file to another. NULL from masks to vectors,
 * since a mask enters as a write mask. */
const x86_part *x86_move_part(operand_kind from, operand_kind to);

/* An instruction that gives zero and waits for nothing, and the plainest that takes a write mask. */
const x86_part *x86_zero_part(operand_kind kind);
const x86_part *x86_masked_part(void);

static inline bool x86_part_has(const x86_part *part, char slot)
{
    return strchr(part->text, slot) != NULL;
}

bool x86_part_takes_mask(const x86_part *part, x86_bank bank);
bool x86_part_shares_circuit(const x86_part *part, const char *mnemonic);

/* The cycles that an instruction which computes takes on any core, at the least. */
double x86_least_latency(const char *mnemonic);

/* A register, or a template's $name, and the width that it has as it stands. */
typedef struct {
    const char *place;
    unsigned bits;
} x86_slot;

typedef struct {
    x86_slot x, y, to, address;
    const char *mask; /* or NULL */
    bool merges;      /* where the mask is clear, the destination keeps its value */
} x86_slots;

/* The part as a line of assembly. Interned. */
const char *x86_part_text(const x86_part *part, x86_bank bank, const x86_slots *slots);
