/* An extension description, as read from its YAML file. docs/descriptions.md explains every key. */
#pragma once
#include "support/error.h"

typedef enum { KIND_VECTOR, KIND_MASK, KIND_SCALAR, KIND_IMMEDIATE } operand_kind;
typedef enum { ROLE_INPUT, ROLE_OUTPUT, ROLE_TEMP } operand_role;

typedef struct {
    const char *name; /* in C */
    operand_kind kind;
    unsigned bits;
} operand_type;

typedef struct operand {
    char *name;
    const operand_type *type;
    operand_role role;
    const struct operand *tied; /* of an output: the input whose register it takes */
    const char *constraint;     /* of an operand in a fixed register */
    long long low, high;        /* of an immediate */
} operand;

/* A piece of C or assembly, and the line of the description where it starts. `text` is NULL if absent. */
typedef struct {
    char *text;
    int line;
} snippet;

typedef struct {
    char *mnemonic, *feature;
    char *name; /* of the intrinsic */
    int line;
    bool optional;
    unsigned lane_bits;
    GPtrArray *operands; /* the parameters in order, then `result` if any, then the temps */
    snippet prototype, syntax, lane, emulate, baseline, proxy, cautious, real;
} instruction;

typedef struct {
    char *name, *path;
    GPtrArray *requires; /* CPU features */
    GPtrArray *instructions;
} description;

description *description_load(const char *path, GError **error);
description *description_parse(const char *path, const char *text, GError **error);
void description_free(description *extension);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(description, description_free)

bool description_needs_avx512(const description *extension);

/* The cautious form, which defaults to the proxy. */
const snippet *instruction_cautious(const instruction *proposed);
