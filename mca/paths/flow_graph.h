/* The flow graph of some code, and its loops. */
#pragma once
#include "mca/listing.h"

enum { NO_NODE = -1 };

typedef struct {
    code_line *line; /* NULL for a step of choosing among the cases of a jump table */
    const code_function *function;
    int next[2];   /* by running on, and by jumping */
    unsigned loop; /* the innermost around it; 0 for none */
    bool dead;     /* padding or data, which nothing runs into */
} flow_node;

typedef struct {
    int head;
    unsigned parent, depth;
    bool innermost;
} flow_loop;

typedef struct {
    GArray *nodes; /* of flow_node: the lines in their order, then the steps */
    GArray *loops; /* of flow_loop; the first stands for the code outside any */
} flow_graph;

/* Without loops yet. `lines` are by address. A jump to the start of another function leaves the graph; one
 * into its middle, or into a cold part, does not. */
flow_graph *flow_new(const GPtrArray *lines);
void flow_free(flow_graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(flow_graph, flow_free)

static inline flow_node *flow_node_at(const flow_graph *graph, int index)
{
    return &g_array_index(graph->nodes, flow_node, index);
}

static inline flow_loop *flow_loop_at(const flow_graph *graph, unsigned index)
{
    return &g_array_index(graph->loops, flow_loop, index);
}

/* The index of the first of `lines` at or after `address`. */
unsigned lines_find(const GPtrArray *lines, uint64_t address);
