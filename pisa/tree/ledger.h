/* A folder in which pisa's compiler wrappers and program stubs note what they see. Each note is a list of
 * words. */
#pragma once
#include "base/support/error.h"

/* The variable that names it. pisa is a wrapper or a stub only where this is set. */
#define LEDGER_VARIABLE "PISA_LEDGER"
#define WRAPPER_FOR_C "pisa-cc"
#define WRAPPER_FOR_CXX "pisa-c++"

/* A program whose place a stub has taken is beside it, with this added to its name. */
#define REAL_PROGRAM_SUFFIX ".pisa-real"

/* Sections with the names of notes: of each unit in a file, and of the link that made it. */
#define UNITS_SECTION ".pisa_units"
#define LINK_SECTION ".pisa_link"

/* The note "settings". The flags that are added to each compilation follow. */
enum {
    SETTING_CC,
    SETTING_CXX,
    SETTING_CACHE,
    SETTING_CACHE_FOLDER,
    SETTING_SCRATCH,
    SETTING_ROOT,
    SETTING_HEADERS,
    SETTING_INCLUDE,
    SETTINGS
};

/* The note of the paths that the mirror leaves in place. */
#define IN_PLACE_NOTE "in-place"

/* The note of a unit, a link or a run has the working folder, and then the command. A unit's ends with its
 * source, and its assembly is in the file of its name with ".s". The notes of runs are "run-*". The first has
 * these files: */
#define RUN_SNAPSHOT "snapshot"
#define RUN_INPUT "input"
#define RUN_ENVIRONMENT "environment"

/* These texts are interned. */
const char *ledger_path(const char *ledger, const char *name);

/* A name that no other note has or will get, or NULL. */
const char *ledger_reserve(const char *ledger, const char *kind, GError **error);

bool ledger_write(const char *ledger, const char *name, const GPtrArray *words, GError **error);
GPtrArray *ledger_read(const char *ledger, const char *name); /* NULL if there is none */

/* Assembly that puts the note's name in that section. */
const char *ledger_mark(const char *section, const char *name);

/* The names in that section of a file. None unless it is an ELF file. */
GPtrArray *ledger_names_in(const char *path, const char *section);
