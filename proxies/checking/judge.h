/* What a description must keep to, beyond being well formed, if compilers are to take it. Every command that
 * loads a description asks here, so they all agree. */
#pragma once
#include "proxies/checking/form_steps.h"

/* `steps` are those of the extensions. With `must_assemble`, a form that this assembler refuses is a fault.
 */
bool judge_descriptions(const GPtrArray *extensions, const GArray *steps, bool must_assemble, GError **error);
