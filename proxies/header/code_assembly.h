/* An intrinsic as inline assembly. */
#pragma once
#include "proxies/header/code.h"

/* Defines the intrinsic as that form. With `record`, each use notes its site in the object. */
void code_assembly(code *out, const instruction *proposed, const form *chosen, bool record);
