/* Runs kernels inside the runner: each build is a shared library, whose function is called on the same
 * arrays as the others'. */
#pragma once

/* Does the runner's request, and fills in its answer. */
void harness_run(void);
