#include "mca/paths/flow_graph.h"

unsigned lines_find(const GPtrArray *lines, uint64_t address)
{
    unsigned low = 0, high = lines->len;
    while (low < high) {
        const unsigned middle = (low + high) / 2;
        if (((code_line *)lines->pdata[middle])->address < address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int jump_target(const GPtrArray *lines, const code_line *line)
{
    if (!line->facts.direct || line->facts.flow == FLOW_CALL)
        return NO_NODE;
    const unsigned at = lines_find(lines, line->target);
    const code_line *to = at < lines->len ? lines->pdata[at] : NULL;
    if (!to || to->address != line->target)
        return NO_NODE;
    const bool enters_another =
        to->function != line->function && to->address == to->function->symbol->address && !to->function->cold;
    return enters_another ? NO_NODE : (int)at;
}

static bool jumps_by_table(const code_line *line)
{
    return line->facts.flow == FLOW_JUMP && !line->facts.direct && !line->callee;
}

/* Where an indirect jump goes is in data that a listing may not have. So the cases of a function's jump
 * tables are taken to be its blocks that nothing else reaches. A chain of steps leads to them, which keeps
 * the graph small where every case ends in such a jump. */
static void link_function(flow_graph *graph, int first, int end, const bool *jumped_to)
{
    const code_function *function = flow_node_at(graph, first)->function;
    bool has_table = false;
    for (int v = first; v < end; v++)
        has_table |= jumps_by_table(flow_node_at(graph, v)->line);
    int steps = NO_NODE;
    bool run_into = true;
    for (int v = first; v < end; v++) {
        flow_node *node = flow_node_at(graph, v);
        const code_line *line = node->line;
        const bool reached = run_into || jumped_to[v];
        node->dead = line->data || (!reached && (line->facts.padding || line->facts.flow == FLOW_TRAP));
        run_into = !node->dead && line_falls_through(line);
        node->next[0] = run_into && v + 1 < end ? v + 1 : NO_NODE;
        if (has_table && !reached && !node->dead) {
            g_array_append_val(graph->nodes, ((flow_node){NULL, function, {steps, v}}));
            steps = (int)graph->nodes->len - 1;
        }
    }
    for (int v = first; v < end; v++)
        if (jumps_by_table(flow_node_at(graph, v)->line))
            flow_node_at(graph, v)->next[1] = steps;
}

flow_graph *flow_new(const GPtrArray *lines)
{
    flow_graph *graph = g_new(flow_graph, 1);
    *graph = (flow_graph){VALUES_NEW(flow_node), VALUES_NEW(flow_loop)};
    g_autofree bool *jumped_to = g_new0(bool, lines->len + 1);
    EACH (code_line, line, lines) {
        const flow_node node = {line, line->function, {NO_NODE, jump_target(lines, line)}};
        g_array_append_val(graph->nodes, node);
        if (node.next[1] != NO_NODE)
            jumped_to[node.next[1]] = true;
    }
    const int count = (int)lines->len;
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && flow_node_at(graph, end)->function == flow_node_at(graph, first)->function)
            end++;
        link_function(graph, first, end, jumped_to);
    }
    return graph;
}

void flow_free(flow_graph *graph)
{
    g_array_unref(graph->nodes);
    g_array_unref(graph->loops);
    g_free(graph);
}
