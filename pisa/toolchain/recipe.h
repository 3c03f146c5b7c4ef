/* How a whole program's own build made it: the commands, and the files that went into them. Each build of
 * pisa's repeats these with other objects. The texts are interned. */
#pragma once
#include "base/support/system/child.h"
#include <stdint.h>

typedef struct {
    const char *folder;
    GPtrArray *words;       /* the compiler and its arguments, without the output */
    GPtrArray *environment; /* "NAME=value", ended by NULL */
} recorded_command;

/* One file of C, C++ or assembly, as it was compiled. */
typedef struct recipe_unit {
    recorded_command command;         /* without the source */
    const char *source, *kept_source; /* the second is a copy, if it varies */
    const char *assembly;             /* NULL if it is optimised at the link, where its code first exists */
    bool varies;                      /* it is compiled again for each mode */
    bool by_hand;                     /* its source is assembly */
} recipe_unit;

typedef struct recipe_object {
    const char *name, *file;
    const recipe_unit *unit; /* NULL if it stays as it is */
    const char *changes;     /* that objcopy made to its symbols, quoted as for a shell; or NULL */
} recipe_object;

/* A word of a link that brings objects: one, or an archive of them. */
typedef struct {
    unsigned word;
    const char *archive; /* its name, or NULL */
    GArray *objects;     /* of recipe_object */
} recipe_input;

/* The executable, or a library of the project's own that it loads. */
typedef struct {
    recorded_command link;
    GArray *inputs; /* of recipe_input */
    const char *place;
    const char *digest;  /* of its native code */
    uint64_t code_start; /* that code's address */
    bool is_static;
} recipe_module;

typedef struct {
    GArray *modules;   /* of recipe_module; the executable first */
    GHashTable *units; /* owns them, by their names */
} build_recipe;

build_recipe *recipe_new(void);
void recipe_free(build_recipe *r);

static inline const recipe_module *recipe_module_at(const build_recipe *r, unsigned index)
{
    return &g_array_index(r->modules, recipe_module, index);
}

/* The objects of a module that pisa compiled, in the order of its link. The list owns nothing. */
GPtrArray *recipe_own_objects(const recipe_module *module);

/* That -x gave it, or NULL. */
const char *recipe_language(const recipe_unit *unit);

/* For a build that has removed the source since. */
void recipe_restore_source(const recipe_unit *unit);

/* The command's program, where and as it ran, with no arguments yet. */
child *recorded_start(const recorded_command *command, const fence *behind);

/* Adds those of a compiler's flags that bear on assembling. */
void recorded_add_assembler_flags(const GPtrArray *flags, child *assembler);
