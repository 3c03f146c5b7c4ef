#include "mca/paths/paths.h"
#include <math.h>

enum { MOST_PATHS = 8 }; /* for the counts, and as many again for sites */

/* What a path is judged by, the most important first. It is the sum over its stops. */
typedef enum { CAN_END, WANTED, HEAT, PLAIN, LENGTH, CRITERIA } criterion;

typedef struct {
    double of[CRITERIA];
} score;

typedef struct {
    score own, best; /* of the stop, and of the best path from it */
    const stop *next;
    double unexplained; /* runs that no path accounts for yet */
    bool shown, on_path;
} note;

typedef struct {
    const level *level;
    note *notes;
    GPtrArray *paths;
    unsigned instructions;
} chooser;

static bool is_instruction(const stop *s)
{
    return s->line && !s->line->marker;
}

static bool is_better(const score *a, const score *b)
{
    for (criterion c = 0; c < CRITERIA; c++)
        if (a->of[c] != b->of[c])
            return a->of[c] > b->of[c];
    return false;
}

/* In a loop a path ends where the next iteration begins. Elsewhere it ends where the code does, and better by
 * a return than by a trap. */
static score score_of_ending(const level *l, const stop *s)
{
    const bool can_end = l->loop.depth > 0 ? s->closes : s->next->len == 0;
    return (score){{[CAN_END] = can_end ? 0 : -1, [PLAIN] = s->line && s->line->ends ? -1 : 0}};
}

static void find_best_paths(chooser *c)
{
    for (unsigned i = c->level->stops->len; i-- > 0;) {
        const stop *s = c->level->stops->pdata[i];
        note *n = &c->notes[i];
        n->next = NULL;
        n->best = score_of_ending(c->level, s);
        EACH (stop, next, s->next)
            if (next->index > i && is_better(&c->notes[next->index].best, &n->best)) {
                n->best = c->notes[next->index].best;
                n->next = next;
            }
        for (criterion k = 0; k < CRITERIA; k++)
            n->best.of[k] += n->own.of[k];
        n->on_path = false;
    }
}

/* Outside loops, what is wanted may lie where another function or a jump table comes in. */
static const stop *best_start(const chooser *c)
{
    const stop *start = c->level->start;
    EACH (stop, s, c->level->stops)
        if (!start || (s->entries == 0 && c->level->loop.depth == 0 &&
                       c->notes[s->index].best.of[WANTED] > c->notes[start->index].best.of[WANTED]))
            start = s;
    return start;
}

/* A loop is often entered in its middle, but is read from its top. */
static void start_at_lowest_address(GPtrArray *lines)
{
    unsigned lowest = 0;
    for (unsigned i = 0; i < lines->len; i++) {
        const code_line *line = lines->pdata[i], *so_far = lines->pdata[lowest];
        if (!line->function->cold && line->address < so_far->address)
            lowest = i;
    }
    for (unsigned i = 0; i < lowest; i++)
        g_ptr_array_add(lines, lines->pdata[i]);
    g_ptr_array_remove_range(lines, 0, lowest);
}

/* With `counted`, a path that leaves the loop early lacks the lines whose runs are all explained. */
static code_path *take_path(chooser *c, path_reason reason, bool counted)
{
    find_best_paths(c);
    code_path *path = g_new(code_path, 1);
    *path = (code_path){g_ptr_array_new(), reason, (double)NAN};
    for (const stop *s = best_start(c); s; s = c->notes[s->index].next) {
        note *n = &c->notes[s->index];
        if (!is_instruction(s) || (counted && n->unexplained <= 0))
            continue;
        n->shown = n->on_path = true;
        g_ptr_array_add(path->lines, s->line);
        path->through_table |= s->line->facts.flow == FLOW_JUMP && !s->line->facts.direct && s->next->len > 0;
    }
    if (c->level->loop.depth > 0)
        start_at_lowest_address(path->lines);
    path->off_path = c->instructions - path->lines->len;
    if (path->off_path == 0 && c->paths->len == 0)
        path->reason = PATH_ONLY;
    g_ptr_array_add(c->paths, path);
    return path;
}

/* The path through the line with the most unexplained runs, and through those that most of them share. It ran
 * no more often than its rarest line, and left room for the runs of the lines off it. */
static bool explain_some_runs(chooser *c)
{
    const stop *hottest = NULL;
    double most = 0;
    EACH (stop, s, c->level->stops)
        if (c->notes[s->index].unexplained > most) {
            hottest = s;
            most = c->notes[s->index].unexplained;
        }
    if (!hottest)
        return false;
    EACH (stop, s, c->level->stops) {
        note *n = &c->notes[s->index];
        n->own = is_instruction(s)
                     ? (score){{[WANTED] = s == hottest, [HEAT] = n->unexplained - most / 2, [LENGTH] = 1}}
                     : (score){{0}};
    }
    code_path *path = take_path(c, PATH_COUNTED, true);
    path->runs = most;
    for (const note *n = c->notes; n < c->notes + c->level->stops->len; n++)
        if (n->on_path)
            path->runs = fmin(path->runs, n->unexplained);
        else if (n->unexplained < most)
            path->runs = fmin(path->runs, most - n->unexplained);
    for (note *n = c->notes; n < c->notes + c->level->stops->len; n++)
        n->unexplained -= n->on_path ? path->runs : 0;
    return true;
}

/* A call cannot be modelled, so a loop's path avoids it. Outside loops that would leave only the early exits.
 */
static bool is_avoided(const level *l, const code_line *line)
{
    return l->loop.depth > 0 && (line->facts.flow == FLOW_CALL || line->function->cold);
}

static path_reason reason_for(const chooser *c)
{
    path_reason reason = PATH_LONGEST;
    EACH (stop, s, c->level->stops)
        if (is_instruction(s) && s->line->samples > 0)
            return PATH_SAMPLED;
        else if (is_instruction(s) && !c->notes[s->index].on_path && is_avoided(c->level, s->line))
            reason = PATH_WITHOUT_CALLS;
    return reason;
}

static bool misses_a_site(const chooser *c)
{
    EACH (stop, s, c->level->stops)
        if (s->line && s->line->site && !c->notes[s->index].shown)
            return true;
    return false;
}

static void guess_a_path(chooser *c, bool counted)
{
    const bool to_site = misses_a_site(c);
    EACH (stop, s, c->level->stops) {
        note *n = &c->notes[s->index];
        n->own = is_instruction(s) ? (score){{[WANTED] = s->line->site && !n->shown,
                                              [HEAT] = s->line->samples,
                                              [PLAIN] = -is_avoided(c->level, s->line),
                                              [LENGTH] = 1}}
                                   : (score){{0}};
    }
    code_path *path = take_path(c, PATH_TO_SITE, false);
    if (counted)
        path->runs = 0;
    if (path->reason != PATH_ONLY && !to_site)
        path->reason = reason_for(c);
}

static void path_free(code_path *path)
{
    g_ptr_array_unref(path->lines);
    g_free(path);
}

GPtrArray *paths_through(const level *l)
{
    g_autofree note *notes = g_new0(note, l->stops->len);
    chooser c = {l, notes, LIST_NEW(path_free)};
    bool counted = false;
    EACH (stop, s, l->stops)
        if (is_instruction(s)) {
            c.instructions++;
            counted = !isnan(s->line->count);
            notes[s->index].unexplained = counted ? s->line->count : 0;
        }
    while (c.paths->len < MOST_PATHS && explain_some_runs(&c))
        continue;
    if (!counted && c.instructions > 0)
        guess_a_path(&c, counted);
    while (c.paths->len < 2 * MOST_PATHS && misses_a_site(&c))
        guess_a_path(&c, counted);
    return c.paths;
}
