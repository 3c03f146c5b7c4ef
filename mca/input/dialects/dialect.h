/* Which assembler's language a text is in. It is decided once, from the whole text. */
#pragma once
#include "base/support/error.h"

typedef enum { SYNTAX_AUTO, SYNTAX_ATT, SYNTAX_INTEL, SYNTAX_NASM, SYNTAX_MASM } assembly_syntax;

/* From the value of --syntax, which may be NULL. */
bool syntax_parse(const char *word, assembly_syntax *syntax, GError **error);

const char *syntax_name(assembly_syntax syntax);

/* NASM or MASM, where the text has words that only they use; else SYNTAX_AUTO. */
assembly_syntax dialect_by_directives(const char *text);

/* AT&T or Intel: that of most instructions before any directive that says which. */
assembly_syntax dialect_by_operands(const char *text);

/* Whether the text has a directive that says so. */
bool dialect_declares_intel(const char *text);

/* What one instruction's operands are written in, or SYNTAX_AUTO where that does not show. */
assembly_syntax dialect_of_operands(const char *operands);
