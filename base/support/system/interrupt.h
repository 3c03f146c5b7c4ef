/* Signals that would end pisa are only noted, so that it can stop its children and clean up first. */
#pragma once
#include "base/support/error.h"

/* Also makes a write past the file-size limit fail, where it would kill. */
void interrupts_catch(void);

/* The signal that was caught, or 0. */
int interrupt_caught(void);

/* Fails once one has been. */
bool interrupt_check(GError **error);
