/* The marks that an extension's header leaves in code which pisa has not compiled for a build. */
#pragma once
#include "base/binary/image.h"

/* Adds the extensions that the file's bytes name: those of assembly, an object, an archive or a library. */
void marks_in_file(const char *path, GPtrArray *extensions);

/* The file that the linker takes for its argument at `index`, or NULL if that names none. Of an -l, only the
 * folders of -L are searched. */
char *linked_file(const GPtrArray *arguments, unsigned index);

/* The files among the linker's arguments that brought marked code into the library, or that it will load. */
GPtrArray *marked_files(const image *library, const GPtrArray *arguments);

/* The mark that the extension's header would leave. */
void marks_add(GString *assembly, const char *extension);
