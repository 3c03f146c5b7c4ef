/* A loop is a strongly connected part of the flow graph. With the edges into its head cut, what is still
 * strongly connected is an inner loop. A backward jump alone proves nothing: compilers move cold code down.
 */
#include "mca/paths/loops.h"

enum { MAX_DEPTH = 32 };

typedef struct {
    int index, low; /* Tarjan's */
    int edge, parent;
    bool stacked, head;
} mark;

typedef struct {
    flow_graph *graph;
    mark *marks;
    GArray *stack;
    int clock;
} finder;

static void visit(finder *f, int v, int parent)
{
    mark *m = &f->marks[v];
    m->index = m->low = ++f->clock;
    m->edge = 0;
    m->parent = parent;
    m->stacked = true;
    g_array_append_val(f->stack, v);
}

/* Pops the component that `root` entered first. If it is a loop, `root` is its head. */
static void close_component(finder *f, int root, unsigned depth)
{
    const flow_node *head = flow_node_at(f->graph, root);
    GArray *loops = f->graph->loops;
    const bool is_loop = g_array_index(f->stack, int, f->stack->len - 1) != root ||
                         (head->next[1] == root && !f->marks[root].head);
    if (is_loop) {
        flow_loop_at(f->graph, head->loop)->innermost = false;
        g_array_append_val(loops, ((flow_loop){root, head->loop, depth, true}));
        f->marks[root].head = true;
    }
    for (int v = NO_NODE; v != root;) {
        v = g_array_index(f->stack, int, f->stack->len - 1);
        g_array_set_size(f->stack, f->stack->len - 1);
        f->marks[v].stacked = false;
        if (is_loop)
            flow_node_at(f->graph, v)->loop = loops->len - 1;
    }
}

/* Tarjan's algorithm without recursion, over the nodes of the loop that `start` is in. */
static void search(finder *f, int start, unsigned depth)
{
    const unsigned within = flow_node_at(f->graph, start)->loop;
    visit(f, start, NO_NODE);
    for (int v = start; v != NO_NODE;) {
        mark *m = &f->marks[v];
        if (m->edge == 2) {
            if (m->low == m->index)
                close_component(f, v, depth);
            v = m->parent;
            if (v != NO_NODE)
                f->marks[v].low = MIN(f->marks[v].low, m->low);
            continue;
        }
        const int w = flow_node_at(f->graph, v)->next[m->edge++];
        if (w == NO_NODE || flow_node_at(f->graph, w)->loop != within || f->marks[w].head)
            continue;
        if (f->marks[w].index == 0) {
            visit(f, w, v);
            v = w;
        } else if (f->marks[w].stacked) {
            m->low = MIN(m->low, f->marks[w].index);
        }
    }
}

/* A search enters a loop where the code does: by its old head, or from a function that is not a cold part. */
static bool is_good_start(const finder *f, int v, unsigned depth)
{
    return depth > 1 ? f->marks[v].head : !flow_node_at(f->graph, v)->function->cold;
}

void loops_find(flow_graph *graph)
{
    const int count = (int)graph->nodes->len;
    g_autofree mark *marks = g_new0(mark, graph->nodes->len);
    g_autoptr(GArray) stack = VALUES_NEW(int);
    finder f = {graph, marks, stack};
    g_array_append_val(graph->loops, ((flow_loop){NO_NODE}));
    for (unsigned depth = 1, known = 0; depth <= MAX_DEPTH && graph->loops->len > known; depth++) {
        known = graph->loops->len;
        for (int v = 0; v < count; v++)
            marks[v].index = 0;
        for (int choosy = 1; choosy >= 0; choosy--)
            for (int v = 0; v < count; v++)
                if (marks[v].index == 0 && (!choosy || is_good_start(&f, v, depth)) &&
                    flow_loop_at(graph, flow_node_at(graph, v)->loop)->depth == depth - 1)
                    search(&f, v, depth);
    }
}
