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
void compiler_add_user_flags(const program *p, child *compiler);

/* The command that assembles and links these files as a shared library. */
child *linker_command(const program *p, const GPtrArray *assembly, const char *library);

/* Turns a failed compile or link into the error, with the tool's message. Always false. */
bool compiler_failed(const program *p, const child *tool, const char *what, GError **error);

/* Once the program is known to be a kernel. */
void compiler_add_kernel_flags(program *p);

/* Commands for one file of a build, without its source. The second is that of the program's own build. */
child *compiler_for_kernel(const program *p, const GPtrArray *own);
child *compiler_for_unit(const program *p, const recipe_unit *unit, const GPtrArray *own);
