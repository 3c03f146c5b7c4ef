/* Link-time optimisation. There a program's assembly first exists at the link, so that is run once for each
 * mode, only to get it. */
#pragma once
#include "pisa/toolchain/program.h"

/* The texts that the module's optimised objects become. `compiled` has this mode's file for each
 * recipe_object whose unit varies. */
GPtrArray *optimised_assembly(const program *p, const recipe_module *module, GHashTable *compiled,
                              GError **error);
