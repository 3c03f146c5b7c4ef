/* Runs whole programs for the runner: each build is the user's own executable and libraries. */
#pragma once

/* Does the runner's request, and fills in its answer. */
void launcher_run(void);
