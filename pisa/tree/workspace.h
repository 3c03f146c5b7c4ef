/* A whole program that is given as files: it is a tree, the working folder, with a build of one line. */
#pragma once
#include "pisa/toolchain/program.h"

/* Builds it natively, and gives it its recipe and its start. `arguments` is the text of --args, or NULL. */
bool workspace_for_files(program *p, const char *arguments, double timeout, GError **error);
