/* A benchmark may choose how much to do by the clock. Every run of such a program gets the readings that its
 * first thread had in one run, so that all do the same work. Each reading still takes its usual time. */
#pragma once

/* Before the first run. */
void pace_prepare(void);
