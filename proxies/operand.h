/* Operands: their types, and the C prototype that declares them. */
#pragma once
#include "proxies/description.h"

/* The type of that name, or NULL with an error that suggests one. */
const operand_type *operand_type_find(const char *name, GError **error);

/* Appends an operand to the instruction, if its name is free and there is room. */
operand *operand_add(instruction *proposed, const char *name, const operand_type *type, operand_role role,
                     GError **error);
void operand_free(operand *item);

/* With `error`, a miss suggests the nearest name. */
operand *operand_find(const instruction *proposed, const char *name, GError **error);

bool operand_is_result(const operand *item);
bool operand_is_parameter(const operand *item);

/* Puts the operand in a fixed register. */
bool operand_fix_register(operand *item, const char *name, GError **error);

/* A register of the operand's kind and width, distinct for each `number` below 7, or an immediate. */
char *operand_sample(const operand *item, unsigned number);

/* Fills in the instruction's name and operands. Errors do not say where. */
bool prototype_parse(instruction *proposed, const char *text, GError **error);
