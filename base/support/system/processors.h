/* How many processors there are to use. */
#pragma once

/* Those that this process may run on, or fewer if its container has a quota. */
unsigned processors_usable(void);

/* How many processors' worth of time the text of a control group's cpu.max allows; 0 for no limit. */
unsigned processors_in_quota(const char *cpu_max);
