#include "mca/paths/levels.h"

typedef struct {
    const flow_graph *graph;
    GPtrArray *levels;   /* the loops' come first, in their order */
    GHashTable *outside; /* each function's level for the rest */
    stop **of_node, **of_loop;
} builder;

static void stop_free(stop *s)
{
    g_ptr_array_unref(s->next);
    g_free(s);
}

static void level_free(level *l)
{
    g_ptr_array_unref(l->stops);
    g_free(l);
}

static level *level_add(builder *b, const code_function *function, flow_loop loop)
{
    level *l = g_new(level, 1);
    *l = (level){function, loop, LIST_NEW(stop_free)};
    g_ptr_array_add(b->levels, l);
    return l;
}

static level *level_for(builder *b, unsigned loop, const code_function *function)
{
    if (loop > 0)
        return b->levels->pdata[loop - 1];
    if (!g_hash_table_contains(b->outside, function))
        g_hash_table_insert(b->outside, (void *)function, level_add(b, function, (flow_loop){NO_NODE}));
    return g_hash_table_lookup(b->outside, function);
}

static stop *stop_add(level *l, code_line *line)
{
    stop *s = g_new(stop, 1);
    *s = (stop){line, g_ptr_array_new()};
    g_ptr_array_add(l->stops, s);
    return s;
}

/* A node as seen from one of the loops around it. */
typedef struct {
    stop *stop;
    unsigned loop;
    const code_function *function;
} view;

static view view_of(const builder *b, int node)
{
    const flow_node *n = flow_node_at(b->graph, node);
    return (view){b->of_node[node], n->loop, n->function};
}

static view step_out(const builder *b, view inner)
{
    const flow_loop *loop = flow_loop_at(b->graph, inner.loop);
    return (view){b->of_loop[inner.loop], loop->parent, flow_node_at(b->graph, loop->head)->function};
}

/* An edge belongs to the innermost level that has both its ends. */
static void add_edge(const builder *b, int source, int target)
{
    view from = view_of(b, source), to = view_of(b, target);
    while (from.loop != to.loop) {
        if (flow_loop_at(b->graph, from.loop)->depth >= flow_loop_at(b->graph, to.loop)->depth)
            from = step_out(b, from);
        else
            to = step_out(b, to);
    }
    if (!from.stop || !to.stop)
        return;
    if (flow_loop_at(b->graph, to.loop)->head == target) {
        from.stop->closes = true;
    } else if (to.loop > 0 || from.function == to.function) {
        g_ptr_array_add(from.stop->next, to.stop);
        to.stop->entries++;
    }
}

/* Kahn's algorithm. Loops nested too deep to be found leave a cycle, whose stops then come last. */
static void sort_stops(level *l)
{
    const unsigned count = l->stops->len;
    g_autofree unsigned *waiting = g_new(unsigned, count);
    g_autoptr(GPtrArray) sorted = g_ptr_array_sized_new(count);
    for (unsigned i = 0; i < count; i++) {
        stop *s = l->stops->pdata[i];
        s->index = i;
        waiting[i] = s->entries;
        if (s->entries == 0)
            g_ptr_array_add(sorted, s);
    }
    for (unsigned i = 0; i < sorted->len; i++)
        EACH (stop, next, ((stop *)sorted->pdata[i])->next)
            if (--waiting[next->index] == 0)
                g_ptr_array_add(sorted, next);
    EACH (stop, s, l->stops)
        if (waiting[s->index] > 0)
            g_ptr_array_add(sorted, s);
    for (unsigned i = 0; i < count; i++) {
        l->stops->pdata[i] = sorted->pdata[i];
        ((stop *)sorted->pdata[i])->index = i;
    }
}

static void find_starts(builder *b)
{
    for (unsigned i = 1; i < b->graph->loops->len; i++)
        level_for(b, i, NULL)->start = b->of_node[flow_loop_at(b->graph, i)->head];
    for (int v = 0; v < (int)b->graph->nodes->len; v++) {
        view outermost = view_of(b, v);
        while (outermost.loop > 0)
            outermost = step_out(b, outermost);
        level *l = outermost.stop ? level_for(b, 0, outermost.function) : NULL;
        if (l && !l->start && flow_node_at(b->graph, v)->function == l->function)
            l->start = outermost.stop;
    }
}

GPtrArray *levels_of(const flow_graph *graph)
{
    const int count = (int)graph->nodes->len;
    g_autoptr(GHashTable) outside = g_hash_table_new(NULL, NULL);
    g_autofree stop **of_node = g_new0(stop *, graph->nodes->len),
                    **of_loop = g_new0(stop *, graph->loops->len);
    builder b = {graph, LIST_NEW(level_free), outside, of_node, of_loop};
    for (unsigned i = 1; i < graph->loops->len; i++)
        level_add(&b, flow_node_at(graph, flow_loop_at(graph, i)->head)->function, *flow_loop_at(graph, i));
    for (int v = 0; v < count; v++) {
        const flow_node *node = flow_node_at(graph, v);
        if (!node->dead)
            of_node[v] = stop_add(level_for(&b, node->loop, node->function), node->line);
    }
    for (unsigned i = 1; i < graph->loops->len; i++) {
        const level *inner = level_for(&b, i, NULL);
        of_loop[i] = stop_add(level_for(&b, inner->loop.parent, inner->function), NULL);
    }
    for (int v = 0; v < count; v++)
        for (int edge = 0; edge < 2; edge++)
            if (flow_node_at(graph, v)->next[edge] != NO_NODE)
                add_edge(&b, v, flow_node_at(graph, v)->next[edge]);
    find_starts(&b);
    EACH (level, l, b.levels)
        sort_stops(l);
    return b.levels;
}
