#include "mca/input/dialects/preprocess.h"
#include "base/support/system/child.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

enum { PATIENCE_SECONDS = 20 };

/* A comment may well begin "# if" or "# define", so only what no comment says counts. */
bool preprocess_needs_c(const char *text)
{
    return pattern_matches("^\\h*+#(define\\h+\\w|\\h*+include\\h*+[<\"]|\\h*+endif\\b|if)", text);
}

bool preprocess_needs_nasm(const char *text)
{
    return pattern_matches("(?i)^\\h*+(%[a-z]{2}|struc\\h)", text);
}

/* Lines from other files go under the last line of `source` before them. */
static numbered_text *read_output(const char *output, const char *source)
{
    numbered_text *d = numbered_new();
    g_autoptr(GPtrArray) lines = text_lines(output);
    unsigned origin = 1, step = 1;
    EACH (char, line, lines) {
        g_auto(GStrv) mark = pattern_groups("^(?:#|%line) (\\d+)(\\+0)?(?:\\+\\d+)? (.*)", line);
        if (!mark) {
            numbered_add(d, origin, "%s", line);
            origin += step;
        } else if (strstr(mark[3], source)) {
            origin = (unsigned)g_ascii_strtoull(mark[1], NULL, 10);
            step = !*mark[2];
        } else {
            step = 0;
        }
    }
    return d;
}

numbered_text *preprocess(const char *path, const char *text, const char *cc, const GPtrArray *flags,
                          GError **error)
{
    g_autofree char *source = scratch_path("input.S"), *folder = g_path_get_dirname(path),
                    *kept = g_strdup(text);
    /* Markers are comments, which a preprocessor would drop. */
    if (cc)
        pattern_replace(&kept, "(//|;)\\h*+(?=(LLVM-MCA|OSACA)-(BEGIN|END))", "# ");
    g_autoptr(child) tool =
        cc ? child_new(cc, "-E", "-x", "assembler-with-cpp", NULL) : child_new("nasm", "-E", "-felf64", NULL);
    child_addf(tool, "-I%s/", folder);
    child_add_all(tool, flags);
    child_add(tool, source, NULL);
    tool->timeout = PATIENCE_SECONDS;
    tool->output_limit = LIMIT_SOURCE_BYTES;
    if (!file_write(source, kept, error) || !child_run(tool, error))
        return NULL;
    if (child_succeeded(tool))
        return read_output(tool->out->str, source);
    const char *how = child_describe(tool);
    g_string_replace(tool->err, source, path, 0);
    if (tool->end == CHILD_NOT_STARTED)
        error_set(error, STATUS_HOST, "%s: its macros need %s, which %s. Install that.", path,
                  cc ? cc : "nasm", how);
    else
        error_set(error, STATUS_INPUT,
                  "%s: its preprocessor %s. Give it any -I or -D that it needs after --.\n%.600s", path, how,
                  tool->err->str);
    return NULL;
}
