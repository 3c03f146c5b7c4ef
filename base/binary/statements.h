/* Splits GNU assembly into labels, directives, instructions and comments. */
#pragma once
#include "base/support/error.h"

/* The word of a comment that gives the "file:line" of hand-written assembly. */
#define PLACE_MARK "@"

typedef enum {
    STATEMENT_LABEL,
    STATEMENT_DIRECTIVE,
    STATEMENT_INSTRUCTION,
    STATEMENT_COMMENT
} statement_kind;

typedef struct {
    statement_kind kind;
    unsigned line;
    char *text;     /* all of it, trimmed; of a comment, without the # */
    char *word;     /* the label, the directive, or the mnemonic after any prefixes */
    char *operands; /* what follows the word, inside `text` */
} statement;

GPtrArray *statements_split(const char *assembly);

statement *statement_new(statement_kind kind, unsigned line, const char *text, size_t length);
void statement_free(statement *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(statement, statement_free)

/* The last quoted string among the operands, unescaped, or NULL. */
char *statement_last_string(const statement *s);
