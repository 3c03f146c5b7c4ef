/* The compiler's command for a program, and what its failures mean. */
#pragma once
#include "pisa/toolchain/program.h"
#include "base/support/system/child.h"

/* pisa's flags for every build of every program. */
GPtrArray *compiler_common_flags(const toolchain *tools);

/* Flags for code that runs here, where the host may lack what the extensions need, or for code only modelled.
 */
void compiler_target_flags(const program *p, bool runs_here, GPtrArray *flags);

/* The start of a compiler command: pisa's flags, then the build's `own`, then the user's. */
child *compiler_command(const program *p, const GPtrArray *own);

/* The command that assembles and links these files as a shared library. */
child *linker_command(const program *p, const GPtrArray *assembly, const char *library);

/* Turns a failed compile or link into the error, with the tool's message. Always false. */
bool compiler_failed(const program *p, const child *tool, const char *what, GError **error);

/* What pisa adds to every compilation in a project's own build. */
GPtrArray *compiler_tree_flags(const toolchain *tools);

/* That file's command again with a build's `own` flags, but without its source. */
child *compiler_for_tree_file(const program *p, const tree_file *file, const GPtrArray *own);
