/* A folder in which pisa's compiler wrappers and its witness note what they see. Each note is a list of
 * words.
 */
#pragma once
#include "base/support/error.h"

/* The variable that names it. pisa is a wrapper only where this is set. */
#define LEDGER_VARIABLE "PISA_LEDGER"

/* CMake would take what comes before a hyphen for the prefix of a cross compiler's tools. */
#define WRAPPER_FOR_C "pisa_cc"
#define WRAPPER_FOR_CXX "pisa_c++"

/* The section with the name of each unit in a file. */
#define UNITS_SECTION ".pisa_units"

/* The note "settings". Flags for the compiler follow, which come before the build's own and are not noted. */
enum {
    SETTING_CC,
    SETTING_CXX,
    SETTING_IS_CLANG,   /* or empty, as for the next two */
    SETTING_ONLY_NOTES, /* the witness does not run the program */
    SETTING_CACHE,
    SETTING_CACHE_FOLDER,
    SETTING_SCRATCH,
    SETTING_ROOT,
    SETTING_HEADERS,
    SETTING_INCLUDE,
    SETTING_PREFIX_MAP, /* the flag that gives lines the paths of the user's own tree */
    SETTINGS
};

/* The note of the paths that the mirror leaves in place. */
#define IN_PLACE_NOTE "in-place"

/* The note of the descriptions that are not bundled. */
#define DESCRIPTIONS_NOTE "descriptions"

/* The other notes, by their names. A digest in a name is of that file; for a link, of its code.
 *
 *   unit-DIGEST            the working folder, the source, the compiler and its flags
 *   unit-DIGEST.s          its assembly, unless it is optimised at the link
 *   unit-DIGEST.extensions those whose headers it includes, if any
 *   unit-DIGEST.source     a copy of that, if there are any
 *   unit-DIGEST.object     the name of the object that it became
 *   file-DIGEST.o          a copy of an object
 *   file-DIGEST.o.unit     the unit that became it
 *   archive-DIGEST         for each member, its name and that of its copy
 *   link-DIGEST            the working folder, the compiler and its arguments
 *   link-DIGEST.inputs     for each file of the project's among those: its index, its path, and the name of
 * its copy or note, which is empty for a shared library header-*               a precompiled header, and its
 * source run-*                  the program that was started
 *
 * A unit or a link has its variables in NAME.environment. The first run has these files: */
#define RUN_STARTED "started"
#define RUN_SNAPSHOT "snapshot"
#define RUN_SURROUNDINGS "surroundings"
#define RUN_LOADED "loaded" /* and a number: the dynamic linker's account of what it loaded */

/* These texts are interned. */
const char *ledger_path(const char *ledger, const char *name);

/* A name that no other note has or will get, or NULL. */
const char *ledger_reserve(const char *ledger, const char *kind, GError **error);

bool ledger_write(const char *ledger, const char *name, const GPtrArray *words, GError **error);
GPtrArray *ledger_read(const char *ledger, const char *name); /* NULL if there is none, or it is empty */
bool ledger_write_word(const char *ledger, const char *name, const char *word, GError **error);
const char *ledger_read_word(const char *ledger, const char *name);

/* The notes whose names start so. */
GPtrArray *ledger_list(const char *ledger, const char *prefix);

/* Writes NAME.environment, of the calling process. */
bool ledger_write_environment(const char *ledger, const char *name, GError **error);

/* Keeps a copy of an object, and gives its name; or NULL. */
const char *ledger_keep_bytes(const char *ledger, const char *bytes, size_t length, GError **error);
const char *ledger_keep_file(const char *ledger, const char *path, GError **error);

/* The name that the link which made this executable or library would have; NULL for any other file. */
const char *ledger_name_of_link(const char *path);

/* Assembly that puts the unit's name in its object; and the names in a file. */
const char *ledger_mark(const char *name);
GPtrArray *ledger_units_in(const char *path);
