/* Assembly in GNU's language, cut down to what shapes the instructions, with its functions and marked regions
 * as symbols. */
#pragma once
#include "mca/input/numbered_text.h"
#include "mca/input/names.h"

#define BEGIN_MARK "pisa.begin.%u"
#define END_MARK "pisa.end.%u"

typedef struct {
    numbered_text *lines;
    name_table *names;
    GPtrArray *marks;   /* the names of the marked regions; "" where one has none */
    const char *syntax; /* what the input was read as */
} clean_assembly;

void clean_assembly_free(clean_assembly *clean);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(clean_assembly, clean_assembly_free)

typedef struct {
    const char *path;
    const char *function;     /* that of --function, or NULL */
    const GPtrArray *catalog; /* its proposed instructions become their proxies, with site records */
    bool intel;               /* at the start */
    GArray *warnings;         /* for names that nothing defines; NULL where those are to be expected */
} assembly_request;

clean_assembly *assembly_clean(const numbered_text *source, const assembly_request *request, GError **error);
