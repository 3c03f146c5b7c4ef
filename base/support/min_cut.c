/* Dinic's algorithm: a greatest flow fills exactly the edges of a cheapest cut. */
#include "base/support/min_cut.h"
#include <math.h>

enum { NONE = -1 };

/* Arc 2i is edge i, and arc 2i + 1 its reverse. */
typedef struct {
    unsigned vertices;
    int *first, *untried, *level; /* by vertex */
    int *next, *head;             /* by arc */
    double *room;
    int *work; /* a queue of vertices, or a path of arcs */
} network;

static void add_arc(network *n, int arc, unsigned from, unsigned to, double room)
{
    n->head[arc] = (int)to;
    n->room[arc] = room;
    n->next[arc] = n->first[from];
    n->first[from] = arc;
}

/* By the distance from the source along arcs with room. Gives whether the sink is reached. */
static bool find_levels(network *n)
{
    for (unsigned v = 0; v < n->vertices; v++) {
        n->level[v] = NONE;
        n->untried[v] = n->first[v];
    }
    n->level[CUT_SOURCE] = 0;
    n->work[0] = CUT_SOURCE;
    for (unsigned done = 0, found = 1; done < found; done++)
        for (int v = n->work[done], arc = n->first[v]; arc != NONE; arc = n->next[arc])
            if (n->room[arc] > 0 && n->level[n->head[arc]] == NONE) {
                n->level[n->head[arc]] = n->level[v] + 1;
                n->work[found++] = n->head[arc];
            }
    return n->level[CUT_SINK] != NONE;
}

/* Fills one path that climbs the levels, and gives what it carries: 0 if none is left. */
static double fill_a_path(network *n)
{
    unsigned length = 0;
    for (int v = CUT_SOURCE; v != CUT_SINK;) {
        const int arc = n->untried[v];
        if (arc == NONE && length == 0)
            return 0;
        if (arc == NONE) {
            n->level[v] = NONE;
            v = n->head[n->work[--length] ^ 1];
        } else if (n->room[arc] > 0 && n->level[n->head[arc]] == n->level[v] + 1) {
            n->work[length++] = arc;
            v = n->head[arc];
        } else {
            n->untried[v] = n->next[arc];
        }
    }
    double carried = HUGE_VAL;
    for (unsigned i = 0; i < length; i++)
        carried = fmin(carried, n->room[n->work[i]]);
    for (unsigned i = 0; i < length && isfinite(carried); i++) {
        n->room[n->work[i]] -= carried;
        n->room[n->work[i] ^ 1] += carried;
    }
    return carried;
}

double min_cut(GArray *edges, unsigned vertices)
{
    g_autofree int *by_vertex = g_new(int, 4 * (size_t)vertices),
                   *by_arc = g_new(int, 4 * (size_t)edges->len + 1);
    g_autofree double *room = g_new(double, 2 * (size_t)edges->len + 1);
    network n = {vertices,
                 by_vertex,
                 by_vertex + vertices,
                 by_vertex + 2 * (size_t)vertices,
                 by_arc,
                 by_arc + 2 * (size_t)edges->len,
                 room,
                 by_vertex + 3 * (size_t)vertices};
    for (unsigned v = 0; v < vertices; v++)
        n.first[v] = NONE;
    for (unsigned i = 0; i < edges->len; i++) {
        const cut_edge *edge = &g_array_index(edges, cut_edge, i);
        add_arc(&n, 2 * (int)i, edge->from, edge->to, edge->cost);
        add_arc(&n, 2 * (int)i + 1, edge->to, edge->from, 0);
    }
    double total = 0;
    while (isfinite(total) && find_levels(&n))
        for (double carried; isfinite(total) && (carried = fill_a_path(&n)) > 0;)
            total += carried;
    EACH_VALUE (cut_edge, edge, edges)
        edge->is_cut = isfinite(total) && n.level[edge->from] != NONE && n.level[edge->to] == NONE;
    return total;
}
