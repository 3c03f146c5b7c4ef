/* Follows the directives that choose a section, for ELF, macOS and Windows. */
#pragma once
#include "base/binary/statements.h"

typedef enum { IN_CODE, IN_SITES, IN_DATA } section_kind;

typedef struct {
    section_kind kind;
    unsigned number; /* of a code section, from 0 */
} section_place;

/* The section of each statement, in an array of section_place. A directive has the one that it chooses. */
GArray *sections_of(const GPtrArray *statements);

bool statement_chooses_section(const statement *s);
