/* From the ledger's notes to the recipe of a program. */
#pragma once
#include "pisa/toolchain/recipe.h"

typedef struct {
    const char *ledger;
    bool clang;
    bool all_vary, none_varies; /* otherwise those units do that include an extension's header */
    build_recipe *recipe;
    GPtrArray *extensions; /* gets the names of those */
    GPtrArray *foreign;    /* gets the paths of the inputs with objects that pisa did not compile */
} recipe_reader;

/* Whether the wrappers linked that file; and as an executable. */
bool ledger_made(const char *ledger, const char *path);
bool ledger_made_executable(const char *ledger, const char *path);

/* Adds the project's shared libraries that the file is linked with, directly or not. */
void ledger_libraries_of(const char *ledger, const char *path, GPtrArray *libraries);

/* Adds the module of a file that they linked. It is to run from `place`. */
void recipe_read_module(const recipe_reader *reader, const char *path, const char *place);
