/* pisa where it has started itself, or a project's build has. */
#pragma once
#include <stdbool.h>

/* False unless it was started as a compiler, or in a program's place. */
bool in_build_main(char **argv, int *status);

/* As the runner: see runner/protocol.h. Gives the exit status. */
int runner_main(const char *request_path);
