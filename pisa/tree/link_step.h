/* Runs a link of a project's build as it is, and keeps the objects that went into it, since the build may
 * change or remove them later. */
#pragma once
#include "pisa/tree/wrapped.h"

bool link_step(const wrapped *w, GError **error);
