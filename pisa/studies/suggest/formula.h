/* A group in words. The texts are interned. */
#pragma once
#include "pisa/studies/suggest/group.h"

/* "a" for the first input, and "i" for the first immediate. */
const char *group_input_name(unsigned index);
const char *group_immediate_name(const group *g, unsigned step);

/* "rot(xor(a, b), i)" */
const char *group_formula(const group *g);

/* "vxor_rot32" */
const char *group_name(const group *g);

/* Of the elements that it works on. */
unsigned group_element_bits(const group *g);
