#include "mca/input/assembler.h"
#include "mca/input/dumps/dump.h"
#include "base/support/system/child.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/x86/host/target.h"

enum { PATIENCE_SECONDS = 20 };

static void explain_failure(const char *path, const clean_assembly *clean, const child *assembler,
                            GError **error)
{
    g_auto(GStrv) found =
        pattern_groups("clean\\.s:(\\d+): (?:Error|Fatal error): (.*)", assembler->err->str);
    const unsigned origin = found ? numbered_origin(clean->lines, g_ascii_strtoull(found[1], NULL, 10)) : 0;
    if (origin)
        error_set(error, STATUS_INPUT,
                  "%s:%u: %s. Correct the line; for a proposed instruction, name its description with --isa. "
                  "The file was read as %s, which --syntax can change.",
                  path, origin, found[2], clean->syntax);
    else
        error_set(error, assembler->end == CHILD_NOT_STARTED ? STATUS_HOST : STATUS_INPUT,
                  "%s: the assembler 'as', of the package binutils, %s.\n%.400s", path,
                  child_describe(assembler), assembler->err->str);
}

static bool run(child *assembler, const char *folder, const char *source, const char *object, GError **error)
{
    child_add(assembler, "-I", folder, source, "-o", object, NULL);
    assembler->timeout = PATIENCE_SECONDS;
    assembler->memory_limit = 1024 * MIB; /* .rept can ask for any amount */
    return child_run(assembler, error);
}

/* LLVM's assembler may know instructions that are newer than binutils. */
static child *second_assembler(const llvm_tools *tools)
{
    g_autofree char *path = g_strdup(tools->mca);
    pattern_replace(&path, "llvm-mca(?=[^/]*$)", "llvm-mc");
    return child_new(path, "-triple=" X86_LLVM_TRIPLE, "-filetype=obj", NULL);
}

image *assembly_assemble(const char *path, const clean_assembly *clean, const llvm_tools *tools,
                         GError **error)
{
    g_autofree char *source = scratch_path("clean.s"), *object = scratch_path("clean.o"),
                    *text = numbered_joined(clean->lines), *folder = g_path_get_dirname(path);
    g_autoptr(child) first = child_new("as", "--64", NULL);
    g_autoptr(child) second = second_assembler(tools);
    if (!file_write(source, text, error) || !run(first, folder, source, object, error))
        return NULL;
    if (!child_succeeded(first)) {
        const bool worth_a_try = first->end == CHILD_EXITED;
        if (worth_a_try && !run(second, folder, source, object, error))
            return NULL;
        if (!worth_a_try || !child_succeeded(second)) {
            explain_failure(path, clean, first, error);
            return NULL;
        }
    }
    image *file = image_open_as(object, path, error);
    if (file)
        image_rename(file, clean->names->original);
    return file;
}

GArray *assembly_marks(const GPtrArray *names, const image *file)
{
    GArray *marks = VALUES_NEW(code_mark);
    g_autoptr(GHashTable) symbols = g_hash_table_new(g_str_hash, g_str_equal);
    EACH (symbol, each, file->symbols)
        g_hash_table_insert(symbols, each->name, each);
    for (unsigned i = 0; i < names->len; i++) {
        g_autofree char *begin_name = g_strdup_printf(BEGIN_MARK, i),
                        *end_name = g_strdup_printf(END_MARK, i);
        const symbol *begin = g_hash_table_lookup(symbols, begin_name),
                     *end = g_hash_table_lookup(symbols, end_name);
        const char *name = names->pdata[i];
        if (begin)
            g_array_append_val(marks, ((code_mark){*name ? text_keep(name) : NULL, begin->address,
                                                   end ? end->address : UINT64_MAX}));
    }
    return marks;
}

void assembly_add_samples(const image *file, const code_build *b)
{
    g_autoptr(GPtrArray) lines = lines_of(b->functions);
    EACH (symbol, each, file->symbols) {
        const unsigned at = lines_find(lines, each->address);
        code_line *line = at < lines->len ? lines->pdata[at] : NULL;
        if (line && line->address == each->address && g_str_has_prefix(each->name, SAMPLE_LABEL))
            line->samples = (double)g_ascii_strtoull(each->name + strlen(SAMPLE_LABEL), NULL, 10) / 100;
    }
}
