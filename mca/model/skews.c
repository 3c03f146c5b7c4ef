#include "mca/model/skews.h"
#include "base/support/text.h"
#include "base/support/warnings.h"
#include "base/x86/models/model_faults.h"
#include <math.h>

/* A fault is worth a warning where it moves the cycles by this share. */
static const double MOVES = 0.03;

/* A port that is busy for this share of the cycles limits them. */
static const double FULL = 0.85;

typedef enum { WRONG_PORTS, LOST_CHAIN, MEMORY_CHAIN, OPEN_PORT_1, ONE_MULTIPLIER, SKEW_KINDS } skew_kind;

struct skews {
    const port_report *report;
    GPtrArray *listed[SKEW_KINDS]; /* "79 in place of 105 (baseline, loop of f)" */
    unsigned unlisted[SKEW_KINDS];
};

skews *skews_new(const port_report *report)
{
    skews *s = g_new0(skews, 1);
    s->report = report;
    for (unsigned kind = 0; kind < SKEW_KINDS; kind++)
        s->listed[kind] = strings_new();
    return s;
}

void skews_free(skews *s)
{
    for (unsigned kind = 0; kind < SKEW_KINDS; kind++)
        g_ptr_array_unref(s->listed[kind]);
    g_free(s);
}

static const char *cycles_in_words(double cycles)
{
    return text_intern(cycles < 100 ? "%.3g" : "%.0f", cycles);
}

static void add(skews *s, skew_kind kind, const modelled_region *m, double other_cycles)
{
    if (!m->listed && s->listed[kind]->len > 0) {
        s->unlisted[kind]++;
        return;
    }
    strings_add(s->listed[kind],
                text_intern("%s in place of %s (%s, %s of %s)", cycles_in_words(other_cycles),
                            cycles_in_words(m->figures->cycles), m->build, m->region->loop ? "loop" : "block",
                            m->region->name));
}

static bool is_port(const skews *s, unsigned resource, unsigned number)
{
    const char *name = strstr(s->report->resources->pdata[resource], "Port");
    return name && g_ascii_strtoull(name + strlen("Port"), NULL, 10) == number;
}

static void find_wide_ports(skews *s, const modelled_region *m)
{
    const GPtrArray *lines = m->region->path.lines;
    double on_0 = 0, on_5 = 0, vectors_on_1 = 0, could_move = 0;
    bool wide = false;
    EACH_VALUE (resource_use, use, m->figures->uses) {
        if (use->line == lines->len)
            continue;
        const code_line *line = lines->pdata[use->line];
        wide |= line->facts.vector_bits == 512;
        on_0 += is_port(s, use->resource, 0) ? use->cycles : 0;
        on_5 += is_port(s, use->resource, 5) ? use->cycles : 0;
        if (is_port(s, use->resource, 1) && line->facts.vector_bits)
            vectors_on_1 += use->cycles;
        if (is_port(s, use->resource, 0) &&
            model_has_second_multiplier(s->report->cpu, line->text, &line->facts))
            could_move += use->cycles;
    }
    const double cycles = m->figures->cycles, without_1 = (on_0 + on_5 + vectors_on_1) / 2,
                 with_second = fmax(on_0 - could_move, (on_0 + on_5) / 2);
    if (wide && model_shuts_port_1(s->report->resource_prefix) && without_1 > (1 + MOVES) * cycles)
        add(s, OPEN_PORT_1, m, without_1);
    if (on_0 >= FULL * cycles && with_second < (1 - MOVES) * on_0)
        add(s, ONE_MULTIPLIER, m, with_second);
}

void skews_find(skews *s, const modelled_region *m)
{
    find_wide_ports(s, m);
    if (fabs(m->figures->cycles / m->own_cycles - 1) > MOVES)
        add(s,
            m->lost == LOST_IN_MEMORY ? MEMORY_CHAIN
            : m->lost                 ? LOST_CHAIN
                                      : WRONG_PORTS,
            m, m->own_cycles);
}

static const char *regions_in_words(const skews *s, skew_kind kind)
{
    const char *list = strings_join(s->listed[kind], "; ");
    return s->unlisted[kind]
               ? text_intern("%s. Lesser regions that it also moves: %u", list, s->unlisted[kind])
               : text_keep(list);
}

static void warn_of(const skews *s, skew_kind kind, warning_kind warned, GArray *warnings)
{
    if (s->listed[kind]->len > 0)
        WARN(warnings, warned, FACT(model, s->report->model), FACT(regions, regions_in_words(s, kind)));
}

void skews_warn(const skews *s, GArray *warnings)
{
    warn_of(s, WRONG_PORTS, WARN_WRONG_PORTS, warnings);
    warn_of(s, LOST_CHAIN, WARN_LOST_CHAIN, warnings);
    warn_of(s, MEMORY_CHAIN, WARN_MEMORY_CHAIN, warnings);
    warn_of(s, OPEN_PORT_1, WARN_OPEN_PORT_1, warnings);
    warn_of(s, ONE_MULTIPLIER, WARN_ONE_MULTIPLIER, warnings);
}
