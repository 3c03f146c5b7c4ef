/* Finds the loops of a flow graph. */
#pragma once
#include "mca/paths/flow_graph.h"

/* Fills in the graph's loops, and each node's. */
void loops_find(flow_graph *graph);
