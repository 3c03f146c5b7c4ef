/* The instructions of an extension's forms, each assembled alone with sample registers. */
#pragma once
#include "proxies/checking/assemble.h"
#include "proxies/extension.h"

typedef struct {
    const description *extension;
    const instruction *proposed;
    form *owner;
    int line;
    const char *text; /* with $names */

    /* As it is; with vector registers from 16 on; and with its folded operand in memory. Where one of the
     * last two does not apply, its text is NULL. */
    assembled_line plain, high, folded;
} form_step;

typedef struct {
    const description *extension;
    const instruction *proposed;
    form *code;
} owned_form;

/* From an array of owned_form, an array of form_step in the same order. */
GArray *form_steps_find(const GArray *forms, const char *cc, GError **error);

/* The operands that the step has in these registers. It has both of a tied pair or neither. */
operand_set form_step_operands(const form_step *step, register_set registers);

/* The registers that hold its operands. */
register_set form_step_registers(const form_step *step);
