/* Compiles one C or C++ file for a project's build. The object is made by way of assembly, as the compiler's
 * driver would, and that is kept. */
#pragma once
#include "pisa/tree/wrapped.h"

/* Gives the object's path, or NULL on an error. One that is only linked at once goes in the ledger. */
const char *compile_step(const wrapped *w, const call_source *source, GError **error);
