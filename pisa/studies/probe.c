#include "pisa/studies/probe.h"
#include "pisa/engine/timing/loop_times.h"
#include <math.h>

void probe_add(GArray *probes, const instruction *proposed, const form *code, form_figures *figures)
{
    for (probe_shape shape = 0; shape < SHAPES; shape++)
        figures->measured[shape] = figures->modelled[shape] = (double)NAN;
    g_array_append_val(probes, ((probe){proposed, code, figures}));
}

static void read_figures(gauge *g, const GArray *probes, bool modelled)
{
    EACH_VALUE (probe, p, probes) {
        const form_timing timing = gauge_form(g, p->proposed, p->code, false);
        double *into = modelled ? p->figures->modelled : p->figures->measured;
        into[SHAPE_LATENCY] = timing_longest(&timing);
        into[SHAPE_THROUGHPUT] = timing.throughput;
        into[SHAPE_SAME_OUTPUTS] = timing.same_outputs;
    }
}

bool probes_measure(session *s, const GArray *probes, GError **error)
{
    g_autoptr(gauge) g = gauge_new();
    read_figures(g, probes, false);
    if (!loops_time(g, s->options->toolchain.cc, false, &s->outcome->ghz, error))
        return false;
    read_figures(g, probes, false);
    EACH_VALUE (probe, p, probes)
        if (isnan(p->figures->measured[SHAPE_THROUGHPUT]))
            WARN(s->outcome->warnings, WARN_NOT_MEASURED, FACT(form, p->code->text),
                 FACT(mnemonic, p->proposed->mnemonic));
    return true;
}

void probes_model(session *s, const GArray *probes, const char *needs)
{
    g_autoptr(gauge) g = gauge_new();
    read_figures(g, probes, true);
    port_report *names = loops_model(g, &s->modeller, needs, NULL);
    if (!names)
        return;
    read_figures(g, probes, true);
    g_clear_pointer(&s->outcome->model, port_report_free);
    s->outcome->model = names;
}
