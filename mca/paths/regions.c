#include "mca/paths/regions.h"
#include "mca/paths/loops.h"
#include <math.h>

/* Shares of the instructions that run, below which a region is left out unless it has sites. */
static const double MINOR_LOOP = 0.01, MINOR_BLOCK = 0.2;

static void region_free(region *r)
{
    g_ptr_array_unref(r->path.lines);
    g_free(r);
}

GPtrArray *region_list_new(void)
{
    return LIST_NEW(region_free);
}

GPtrArray *lines_of(const GPtrArray *functions)
{
    GPtrArray *lines = g_ptr_array_new();
    EACH (code_function, function, functions)
        g_ptr_array_extend(lines, function->lines, NULL, NULL);
    return lines;
}

static bool sets_frame_pointer(const code_function *function)
{
    enum { PROLOGUE = 16 };
    for (unsigned i = 0; i < MIN(function->lines->len, PROLOGUE); i++) {
        const x86_instruction *facts = &((code_line *)function->lines->pdata[i])->facts;
        if (facts->copies && facts->reads == REGISTER(X86_RSP) && facts->writes == REGISTER(X86_RBP))
            return true;
    }
    return false;
}

static bool has_sites(const code_path *path)
{
    EACH (code_line, line, path->lines)
        if (line->site)
            return true;
    return false;
}

static void add_region(GPtrArray *regions, const level *l, const code_path *path, const char *mark)
{
    region *r = g_new(region, 1);
    *r = (region){.name = mark ? mark : l->function->name,
                  .function = l->function,
                  .innermost = l->loop.innermost,
                  .marked = mark != NULL,
                  .frame_pointer = sets_frame_pointer(l->function),
                  .depth = UINT_MAX,
                  .path = *path};
    g_ptr_array_ref(r->path.lines);
    EACH (code_line, line, path->lines) /* a marked range may be part of a loop that it does not hold */
        r->depth = MIN(r->depth, line->depth);
    r->loop = r->depth > 0;
    r->innermost |= r->loop && l->loop.depth == 0 && l->stops->len <= path->lines->len + path->off_path;
    g_ptr_array_add(regions, r);
}

void regions_add(GPtrArray *regions, const GPtrArray *lines, const char *mark)
{
    g_autoptr(flow_graph) graph = flow_new(lines);
    loops_find(graph);
    g_autoptr(GHashTable) with_loops = g_hash_table_new(NULL, NULL);
    EACH_VALUE (flow_node, node, graph->nodes) {
        if (node->line && !mark)
            node->line->depth = flow_loop_at(graph, node->loop)->depth;
        if (node->loop > 0)
            g_hash_table_add(with_loops, (void *)node->function);
    }
    g_autoptr(GPtrArray) levels = levels_of(graph);
    EACH (level, l, levels) {
        const bool minor = l->loop.depth == 0 && !mark && g_hash_table_contains(with_loops, l->function);
        g_autoptr(GPtrArray) paths = paths_through(l);
        EACH (code_path, path, paths)
            if (path->lines->len > 0 && (!minor || !isnan(path->runs) || has_sites(path)))
                add_region(regions, l, path, mark);
    }
}

/* What a region is ranked by, the most important first. */
enum {
    RUNS,
    SAMPLED_FUNCTION,
    SAMPLED,
    STANDING,
    SITES,
    IS_LOOP,
    INNERMOST,
    CALL_FREE,
    WIDTH,
    DEPTH,
    LENGTH,
    MERITS
};

/* The chosen function's loops come before those that it jumps into, then its straight code, then callees. */
static double standing(const region *r)
{
    const function_role role = r->function->role;
    if (role == FUNCTION_CALLED || (r->function->cold && !r->loop))
        return 0;
    return (r->loop ? 3 : 1) + (role == FUNCTION_CHOSEN);
}

static double instructions_run(const region *r)
{
    return isnan(r->path.runs) ? 0 : r->path.runs * r->path.lines->len;
}

typedef struct {
    region *region;
    double merits[MERITS];
} ranked;

static ranked rank(region *r)
{
    ranked out = {r,
                  {[RUNS] = instructions_run(r),
                   [STANDING] = standing(r),
                   [SITES] = has_sites(&r->path),
                   [IS_LOOP] = r->loop,
                   [INNERMOST] = r->innermost,
                   [CALL_FREE] = 1,
                   [DEPTH] = r->depth,
                   [LENGTH] = r->path.lines->len}};
    EACH (code_line, line, r->path.lines) {
        out.merits[SAMPLED] += line->samples;
        out.merits[WIDTH] = fmax(out.merits[WIDTH], line->facts.vector_bits);
        if (line->facts.flow == FLOW_CALL && r->loop)
            out.merits[CALL_FREE] = 0;
    }
    /* perf gives shares within each function, and lists the hottest function first. */
    if (out.merits[SAMPLED] > 0 && r->function->role != FUNCTION_CALLED)
        out.merits[SAMPLED_FUNCTION] = 1 / (1 + (double)(uint32_t)r->function->symbol->address);
    if (r->marked && !r->loop) /* these stay in the user's order */
        return (ranked){r, {[SAMPLED] = out.merits[SAMPLED]}};
    return out;
}

static int compare_merits(const void *a, const void *b)
{
    const double *x = ((const ranked *)a)->merits, *y = ((const ranked *)b)->merits;
    for (int i = 0; i < MERITS; i++)
        if (x[i] != y[i])
            return x[i] < y[i] ? 1 : -1;
    return 0;
}

void regions_rank(GPtrArray *regions)
{
    g_autoptr(GArray) order = VALUES_NEW(ranked);
    double total = 0;
    EACH (region, r, regions) {
        const ranked entry = rank(r);
        g_array_append_val(order, entry);
        total += instructions_run(r);
    }
    g_array_sort(order, compare_merits);
    g_free(g_ptr_array_steal(regions, NULL));
    EACH_VALUE (ranked, entry, order) {
        region *r = entry->region;
        const double least = total * (r->path.runs > 1 ? MINOR_LOOP : MINOR_BLOCK);
        if (regions->len == 0 || instructions_run(r) >= least || has_sites(&r->path))
            g_ptr_array_add(regions, r);
        else
            region_free(r);
    }
}
