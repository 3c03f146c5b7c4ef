/* Notes in the stage what a crash was about, before it ends the runner. */
#pragma once
#include "pisa/harness/arrays/arena.h"

void faults_watch(void);

/* A bad address near one of these arrays is blamed on that array. */
void faults_watch_arrays(const arena *arrays);
