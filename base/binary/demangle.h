/* C++ names as their authors wrote them. */
#pragma once
#include <stdbool.h>

/* "ns::f(int)" for "_ZN2ns1fEi". Any other name comes back as it is. Interned. */
const char *demangle(const char *name);

/* Whether a user who writes `wanted` means that symbol: by its own name, with or without a version, or by its
 * C++ name with or without namespaces, template arguments and parameters. */
bool symbol_is_named(const char *name, const char *wanted);

/* The C++ name, or any other without its version. Interned. */
const char *symbol_shown_name(const char *name);

/* "f" for the symbol of "void ns::f<1>(int)", or of a specialised copy such as "f.part.0". Interned. */
const char *symbol_short_name(const char *name);
