#include "mca/input/dialects/macros.h"
#include "base/binary/statements.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "mca/input/dialects/preprocess.h"
#include "proxies/by_hand/flatten.h"

enum { PATIENCE_SECONDS = 20 };

/* Lines from other files go under the last line of `source` before them. */
static numbered_text *numbered_by_marks(const char *flat, const char *source)
{
    numbered_text *all = numbered_new();
    g_autoptr(GPtrArray) lines = text_lines(flat);
    const char *own = text_intern("#" PLACE_MARK " %s:", source);
    unsigned origin = 1;
    EACH (char, line, lines)
        if (g_str_has_prefix(line, own))
            origin = (unsigned)g_ascii_strtoull(line + strlen(own), NULL, 10);
        else if (!g_str_has_prefix(line, "#" PLACE_MARK))
            numbered_add(all, origin, "%s", line);
    return all;
}

bool macros_expand(const char *path, const char *text, const char *cc, const GPtrArray *flags,
                   const GPtrArray *catalog, numbered_text **lines, GError **error)
{
    if (!pattern_matches("^\\h*+(\\.macro|\\.irpc?|[.#]\\h*+include)\\b|PISA_HAS_", text))
        return true;
    g_autofree char *source = scratch_path("macros.S"), *temporary = scratch_path("macros"),
                    *folder = g_path_get_dirname(path);
    g_autoptr(child) tool = child_new(cc, text_intern("-I%s", folder), NULL);
    child_add_all(tool, flags);
    tool->timeout = PATIENCE_SECONDS;
    tool->memory_limit = 1024 * MIB; /* .rept can ask for any amount */
    g_auto(flat_assembly) flat = {0};
    const flatten_order order = {source, preprocess_needs_c(text) ? tool : NULL, tool, temporary, catalog};
    if (!file_write(source, text, error) || !flatten(&order, &flat, error))
        return false;
    if (flat.extensions->len > 0)
        *lines = numbered_by_marks(flat.text, source);
    return true;
}
