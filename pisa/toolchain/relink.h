/* Repeats a link of a program's own build, with other objects in the places of its own. */
#pragma once
#include "pisa/toolchain/program.h"

/* Adds to `objects` the files that take the place of one of the module's own. */
typedef void object_chooser(const recipe_object *own, GPtrArray *objects, void *context);

/* Archives are made again too, by tools that are added to `archivers` and must run first. `first` and `last`
 * are further objects, or NULL. The output is still to be named. */
typedef struct {
    const program *program;
    const recipe_module *module;
    object_chooser *choose;
    void *context;
    const char *first, *last;
    GPtrArray *archivers;
} relink_order;

child *relink_command(const relink_order *order);

/* Runs tools that have no reason to fail, and says what they were for if one does. */
bool relink_run(GPtrArray *tools, const program *p, const char *what, GError **error);
