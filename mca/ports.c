#include "mca/ports.h"
#include "base/support/text.h"
#include <math.h>

static const double MODEL_TOLERANCE = 0.25;

static void row_free(port_row *row)
{
    g_free(row->text);
    g_free(row->proxy);
    g_free(row->pressure);
    g_array_unref(row->timeline);
    g_free(row);
}

static void loop_free(port_loop *loop)
{
    g_free(loop->pressure);
    g_ptr_array_unref(loop->rows);
    g_clear_pointer(&loop->bottleneck.chain, g_ptr_array_unref);
    g_free(loop);
}

static void build_free(port_build *b)
{
    g_free(b->input);
    g_ptr_array_unref(b->loops);
    g_free(b);
}

port_report *port_report_new(void)
{
    port_report *report = g_new0(port_report, 1);
    report->resources = strings_new();
    report->roles = strings_new();
    report->builds = LIST_NEW(build_free);
    return report;
}

void port_report_free(port_report *report)
{
    g_ptr_array_unref(report->resources);
    g_ptr_array_unref(report->roles);
    g_ptr_array_unref(report->builds);
    g_free(report);
}

port_build *port_build_add(port_report *report, const char *name)
{
    port_build *b = g_new(port_build, 1);
    *b = (port_build){text_keep(name), .loops = LIST_NEW(loop_free), .measured_cycles_per_unit = (double)NAN};
    g_ptr_array_add(report->builds, b);
    return b;
}

port_loop *port_loop_add(const port_report *report, port_build *b)
{
    port_loop *loop = g_new(port_loop, 1);
    *loop = (port_loop){.pressure = g_new0(double, report->resources->len), .rows = LIST_NEW(row_free)};
    g_ptr_array_add(b->loops, loop);
    return loop;
}

port_row *port_row_add(const port_report *report, port_loop *loop)
{
    port_row *row = g_new(port_row, 1);
    *row = (port_row){.pressure = g_new0(double, report->resources->len),
                      .timeline = VALUES_NEW(timeline_entry)};
    g_ptr_array_add(loop->rows, row);
    return row;
}

bool port_build_differs(const port_build *b)
{
    return fabs(b->cycles_per_unit / b->measured_cycles_per_unit - 1) > MODEL_TOLERANCE;
}

char *port_build_listing(const port_build *b)
{
    GString *text = g_string_new(NULL);
    unsigned number = 0;
    EACH (port_loop, loop, b->loops) {
        g_string_append_printf(text, "# LLVM-MCA-BEGIN %s %u of %s\n", loop->loop ? "loop" : "block",
                               ++number, loop->function);
        EACH (port_row, row, loop->rows)
            if (row->proxy)
                g_string_append_printf(text, "    %-52s # as %s\n", row->text, row->proxy);
            else
                g_string_append_printf(text, "    %s\n", row->text);
        g_string_append(text, "# LLVM-MCA-END\n");
    }
    return g_string_free(text, FALSE);
}
