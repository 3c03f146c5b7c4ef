/* The tasks that run a traced build. Both count its blocks, and find out whether its path varies with its
 * inputs and whether it changes them. */
#pragma once
#include "pisa/runner/subject.h"

/* There is one subject. */
void task_count(subject *s);

/* The subjects are the emulation and a projected build. That runs with true results, and must give the
 * emulation's outputs. The answer says what those results steer. */
void task_audit(subject *all);
