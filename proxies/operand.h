/* An instruction's operands. */
#pragma once
#include "proxies/extension.h"

/* Appends an operand to the instruction, if its name is free and there is room. */
operand *operand_add(instruction *proposed, const char *name, const operand_type *type, operand_role role,
                     GError **error);
void operand_free(operand *item);

/* With `error`, a miss suggests the nearest name. */
operand *operand_find(const instruction *proposed, const char *name, GError **error);

bool operand_is_result(const operand *item);
bool operand_is_parameter(const operand *item);

/* The output that takes this input's register, or NULL. */
const operand *operand_tied_to(const instruction *proposed, const operand *input);

/* The output that has this operand's register, by a tie or by being fixed there; or else the operand. */
const operand *operand_holder(const instruction *proposed, const operand *item);

/* Whether it is an input that arrives in a register, and so can be waited for. */
bool operand_is_source(const operand *item);

/* The registers of that kind at the widest that the instruction has them; `bits` is 0 if it has none. */
x86_bank operand_bank(const instruction *proposed, operand_kind kind);

/* Where it computes: in vectors if it has any, or else in scalars, or else in masks. */
x86_bank operand_main_bank(const instruction *proposed);

/* Puts the operand in a fixed register. */
bool operand_fix_register(operand *item, const char *name, GError **error);

/* The operand as assembly might have it: its fixed register, the plain register of that index, or its least
 * value. Interned. */
const char *operand_sample(const operand *item, unsigned index);

/* As a parameter has it. An output's is without its star. */
const char *operand_c_type(const operand *item);

/* Fails, for a pointer that is used as memory but not declared so. */
bool operand_refuse_as_memory(const char *name, GError **error);

/* As a template: inputs last to first, then outputs. An input that shares an output's register is left out,
 * unless `with_tied`. Interned. */
const char *operands_in_order(const instruction *proposed, bool with_tied);

/* Whether its stand-ins may: those that work on general registers do. */
bool instruction_changes_flags(const instruction *proposed);
