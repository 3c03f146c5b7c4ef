/* pisa in the place of a project's program, while the user's --run command runs once. It notes how the
 * program is started, so that every later run can start in the same way. */
#pragma once
#include "base/support/error.h"

/* Puts a stub in the program's place, and takes it out again. */
bool stub_insert(const char *program, GError **error);
void stub_remove(const char *program);

/* The real program, if this process was started as a stub; or NULL. Interned. */
const char *stub_real_program(void);

/* Becomes that program, and returns only on an error. */
void stub_run(const char *ledger, const char *real, char **given, GError **error);
