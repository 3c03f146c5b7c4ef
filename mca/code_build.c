#include "mca/code_build.h"
#include "base/support/limits.h"
#include <math.h>

static void code_build_free(code_build *b)
{
    g_free(b->name);
    g_ptr_array_unref(b->regions);
    g_ptr_array_unref(b->functions);
    g_free(b);
}

GPtrArray *code_build_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)code_build_free);
}

code_build *code_build_add(GPtrArray *builds, const char *name, const llvm_tools *tools, const image *file,
                           const GPtrArray *symbols, const GArray *profile, GError **error)
{
    uint64_t bytes = 0;
    EACH (symbol, function, symbols)
        bytes += function->size;
    enum { LONGEST_INSTRUCTION = 16 };
    if (bytes > LONGEST_INSTRUCTION * (uint64_t)LIMIT_LISTING)
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: more than the limit of %d instructions. Choose less with --function.",
                         file->name, LIMIT_LISTING);
    GPtrArray *functions = disassemble(tools->objdump, file, symbols, profile, error);
    if (!functions)
        return NULL;
    code_build *b = g_new(code_build, 1);
    *b = (code_build){g_strdup(name), functions, region_list_new(), (double)NAN};
    g_ptr_array_add(builds, b);
    return b;
}

/* Each runs to the next end marker in its function, or to that function's end. */
static void add_iaca_marks(const code_function *function, GArray *marks)
{
    bool open = false;
    EACH (code_line, line, function->lines) {
        if (line->marker == MARKER_BEGIN && !open)
            g_array_append_val(marks, ((code_mark){NULL, line->address,
                                                   function->symbol->address + function->symbol->size}));
        if (line->marker == MARKER_END && open)
            g_array_index(marks, code_mark, marks->len - 1).end = line->address;
        open = line->marker ? line->marker == MARKER_BEGIN : open;
    }
}

static void add_marked(GPtrArray *regions, const GPtrArray *lines, const code_mark *mark)
{
    g_autoptr(GPtrArray) within = g_ptr_array_new();
    for (unsigned i = lines_find(lines, mark->start), end = lines_find(lines, mark->end); i < end; i++)
        g_ptr_array_add(within, lines->pdata[i]);
    if (within->len > 0)
        regions_add(regions, within,
                    mark->name ? mark->name : ((code_line *)within->pdata[0])->function->name);
}

void code_build_find_regions(code_build *b, const GArray *marks)
{
    g_autoptr(GPtrArray) lines = lines_of(b->functions);
    regions_add(b->regions, lines, NULL);
    g_autoptr(GPtrArray) marked = region_list_new();
    if (marks) {
        g_autoptr(GArray) all = g_array_copy((GArray *)marks);
        EACH (code_function, function, b->functions)
            add_iaca_marks(function, all);
        EACH_VALUE (code_mark, mark, all)
            add_marked(marked, lines, mark);
    }
    if (marked->len > 0) {
        g_ptr_array_unref(b->regions);
        b->regions = g_steal_pointer(&marked);
    }
    regions_rank(b->regions);
}
