/* Only the user's --run command knows how the program is started. While that runs, once, a link to pisa is in
 * the program's place. It notes the surroundings, puts the program back, and starts it from those. */
#pragma once
#include "base/support/error.h"

/* Puts the link in the program's place, and takes it out again. */
bool witness_insert(const char *ledger, const char *program, GError **error);
void witness_remove(const char *program);

/* The program, if this process was started in its place; or NULL. The link leads by way of the ledger, since
 * the command may clear the environment. Both are interned. */
const char *witness_program(const char **ledger);

/* Gives the program's exit status, as a shell would. */
bool witness_run(const char *ledger, const char *program, char **given, int *status, GError **error);
