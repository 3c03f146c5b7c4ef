/* The names in assembly. Those that GNU as would not take are changed, and later changed back. */
#pragma once
#include "base/support/lists.h"

typedef struct {
    GHashTable *safe;     /* by the user's name */
    GHashTable *original; /* by the safe one */
} name_table;

name_table *name_table_new(void);
void name_table_free(name_table *names);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(name_table, name_table_free)

/* A safe name that is not yet in use, which stands for `name`. The table keeps it. */
const char *names_fresh(name_table *names, const char *name);

/* A label or some operands with safe names, and without hints for the linker such as @PLT. */
char *names_make_safe(name_table *names, const char *text, bool intel);

/* The user's name for a safe one. */
const char *names_original(const name_table *names, const char *name);

/* The names in operands that are safe already. Registers and numbers are not names. */
GPtrArray *names_in(const char *operands);

/* Whether compilers give such a name only to a place inside a function. */
bool name_is_local(const char *name);
