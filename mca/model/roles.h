/* What each port of a model does, found by showing llvm-mca one instruction of each kind. */
#pragma once
#include "mca/model/answer.h"

typedef unsigned role_set;

typedef struct {
    GArray *roles; /* a role_set for each resource */
    /* The cycles that a load adds to the arithmetic that it is folded into. */
    double scalar_load, float_load, vector_load;
} model_traits;

/* The text for llvm-mca. */
char *roles_input(void);

/* From its answer. One that is not whole gives no roles. */
model_traits *roles_read(const mca_answer *answer);
void model_traits_free(model_traits *traits);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(model_traits, model_traits_free)

role_set roles_of(const model_traits *traits, unsigned resource);

/* Those for vector instructions, or those for others; or all, if that would leave none. */
role_set roles_narrowed(role_set roles, bool vector);

/* For several ports together: "vector arithmetic". Interned. */
const char *roles_in_brief(role_set roles);

/* "integer adds and shifts; jumps", or "". Interned. */
const char *roles_in_words(role_set roles);
