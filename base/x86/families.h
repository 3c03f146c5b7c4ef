/* The kinds of operation that one new instruction could plausibly join. */
#pragma once
#include "base/x86/operation.h"
#include "base/x86/parts.h"

typedef struct {
    const char *names; /* a pattern for x86_operation's */
    const char *word;
    hardware_unit unit;
    double delay; /* of its circuit alone, in cycles. Chosen: a constant shift is little more than wires */
} x86_family;

/* NULL for a division, a copy, a load, and anything else that is not among them. */
const x86_family *x86_family_of(const x86_operation *op);

/* Of the elements that it works on; 0 for one that treats all bits alike. */
unsigned x86_element_bits(const x86_operation *op);

/* Which instruction of x86 already computes a formula like "rot(xor(a, b), i)", or NULL. Interned. */
const char *x86_existing_for(const char *formula, bool on_vectors);
