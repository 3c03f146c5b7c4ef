#include "mca/input/dialects/nasm.h"
#include "mca/input/assembly.h"
#include "mca/input/dialects/preprocess.h"
#include "base/support/system/child.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

enum { PATIENCE_SECONDS = 120 };

bool nasm_suits(const char *text)
{
    g_autofree char *program = g_find_program_in_path("nasm");
    return program &&
           (preprocess_needs_nasm(text) || pattern_matches("(?i)^\\h*+\\[?(global|bits|section)\\h", text));
}

/* A label that begins so leaves the scope of local labels as it is. */
#define UNSCOPED "..@"

static char *with_labels_for_markers(const char *text, GPtrArray *marks)
{
    GString *out = g_string_new(NULL);
    g_autoptr(GPtrArray) lines = text_lines(text);
    g_autoptr(GArray) open = VALUES_NEW(unsigned);
    EACH (char, line, lines) {
        g_auto(GStrv) marker =
            pattern_groups("^\\h*+[;#]++\\h*+(?:LLVM-MCA|OSACA)-(BEGIN|END)\\h*+(.*)", line);
        if (marker && *marker[1] == 'B') {
            g_string_append_printf(out, UNSCOPED BEGIN_MARK ":\n", marks->len);
            g_array_append_val(open, marks->len);
            strings_add(marks, marker[2]);
        } else if (marker && open->len > 0) {
            unsigned at = open->len - 1;
            while (at > 0 && *marker[2] &&
                   !g_str_equal(marks->pdata[g_array_index(open, unsigned, at)], marker[2]))
                at--;
            g_string_append_printf(out, UNSCOPED END_MARK ":\n", g_array_index(open, unsigned, at));
            g_array_remove_index(open, at);
        } else {
            g_string_append_printf(out, "%s\n", line);
        }
    }
    return g_string_free(out, FALSE);
}

/* Other labels are functions if they come first, or if they are asked for. */
static void mark_functions(const image *file, const char *function)
{
    bool first = true;
    EACH (symbol, each, file->symbols) {
        size_t available;
        const bool is_mark = g_str_has_prefix(each->name, UNSCOPED "pisa.");
        if (is_mark)
            memmove(each->name, each->name + strlen(UNSCOPED), strlen(each->name + strlen(UNSCOPED)) + 1);
        if (is_mark || !image_code_at(file, each->address, &available))
            continue;
        each->entry |= first || g_strcmp0(each->name, function) == 0;
        first = false;
    }
}

image *nasm_assemble(const char *path, const char *text, const GPtrArray *flags, const char *function,
                     GPtrArray *marks, GError **error)
{
    g_autofree char *source = scratch_path("input.asm"), *object = scratch_path("input.o"),
                    *folder = g_path_get_dirname(path);
    g_autoptr(child) nasm = child_new("nasm", "-felf64", "-o", object, NULL);
    child_addf(nasm, "-I%s/", folder);
    child_add_all(nasm, flags);
    child_add(nasm, source, NULL);
    g_autofree char *marked = with_labels_for_markers(text, marks);
    nasm->timeout = PATIENCE_SECONDS;
    nasm->memory_limit = 2048 * MIB;
    if (!file_write(source, marked, error) || !child_run(nasm, error))
        return NULL;
    if (!child_succeeded(nasm)) {
        g_string_replace(nasm->err, source, path, 0);
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: nasm %s. Correct it, or give any -I or -D that it needs after --.\n%.600s",
                         path, child_describe(nasm), g_strchomp(nasm->err->str));
    }
    image *file = image_open_as(object, path, error);
    if (file)
        mark_functions(file, function);
    return file;
}
