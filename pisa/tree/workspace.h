/* The private files with which a whole program or a build starts, behind a fence of its own. */
#pragma once
#include "pisa/toolchain/program.h"

/* A fence for `subject`, which is refused if the host has none. */
fence *workspace_fence(const toolchain *tools, const char *subject, GError **error);

/* For a program that pisa compiles itself: a copy of the working folder. `arguments` is the text of --args,
 * or NULL. */
bool workspace_for_files(program *p, const char *arguments, GError **error);
