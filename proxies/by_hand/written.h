/* Proposed instructions as assembly spells them. */
#pragma once
#include "base/binary/statements.h"
#include "proxies/extension.h"

/* Whether the catalog has that mnemonic, and no instruction that exists does. */
bool written_is_proposed(const char *word, const GPtrArray *catalog);

/* Finds the instruction without a real form that the statement is, or leaves `proposed` NULL if none has its
 * mnemonic. `values` gets the interned text of each operand, by its index: NULL where the syntax names none,
 * and only the base of a pointer. */
bool written_read(const statement *s, bool intel, const GPtrArray *catalog, const instruction **proposed,
                  GPtrArray **values, GError **error);
