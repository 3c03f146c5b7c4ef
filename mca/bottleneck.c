#include "mca/bottleneck.h"
#include "mca/chains.h"
#include "mca/stated.h"
#include "base/support/text.h"
#include "base/x86/models/model_faults.h"
#include "base/x86/models/models.h"
#include <math.h>

enum { NAMES_SHOWN = 12 };

/* Ports within this share of the busiest are named with it. */
static const double AS_BUSY = 0.95;

static const char *show_chain(const GPtrArray *names)
{
    g_autoptr(GPtrArray) shown = strings_copy(names);
    if (shown->len > NAMES_SHOWN) {
        g_ptr_array_set_size(shown, NAMES_SHOWN);
        strings_addf(shown, "%u more", names->len - NAMES_SHOWN);
    }
    return strings_join(shown, " → ");
}

static bottleneck explain_latency(chain longest)
{
    const char *shown = show_chain(longest.names);
    if (longest.carried > 0)
        return (bottleneck){
            BOUND_BY_DEPENDENCY, "dependency chain",
            text_intern("Bound by a dependency chain of %.3g cycles from one iteration to the next: %s.",
                        longest.carried, shown),
            .chain = g_ptr_array_ref(longest.names), .chain_cycles = longest.carried};
    return (bottleneck){BOUND_BY_LATENCY, "latency",
                        text_intern("No port is full: instructions wait for their inputs or for each other. "
                                    "The longest chain in an iteration is: %s.",
                                    shown),
                        .chain = g_ptr_array_ref(longest.names)};
}

typedef struct {
    const char *names, *work;
    double cycles; /* on the busiest */
} busiest_ports;

static bool is_among_busiest(const port_loop *loop, unsigned resource, double most)
{
    return loop->pressure[resource] > 0 && loop->pressure[resource] >= AS_BUSY * most;
}

static bool vectors_fill(const port_loop *loop, const region *r, const region_figures *figures, double most)
{
    double lead = 0;
    EACH_VALUE (resource_use, use, figures->uses)
        if (use->line < r->path.lines->len && is_among_busiest(loop, use->resource, most))
            lead += ((code_line *)r->path.lines->pdata[use->line])->facts.vector_bits ? use->cycles
                                                                                      : -use->cycles;
    return lead > 0;
}

static busiest_ports find_busiest(const port_report *report, const port_loop *loop, const region *r,
                                  const region_figures *figures, const model_traits *traits)
{
    double most = 0;
    for (unsigned i = 0; i < report->resources->len; i++)
        most = fmax(most, loop->pressure[i]);
    g_autoptr(GPtrArray) names = strings_new();
    role_set of_any = 0;
    for (unsigned i = 0; i < report->resources->len; i++) {
        const char *resource = report->resources->pdata[i];
        if (!is_among_busiest(loop, i, most))
            continue;
        strings_add(names, resource + strlen(model_of_resource(resource).prefix));
        of_any |= roles_of(traits, i);
    }
    const role_set roles = roles_narrowed(of_any, vectors_fill(loop, r, figures, most));
    return (busiest_ports){strings_join(names, ", "),
                           names->len > 1 ? roles_in_brief(roles) : roles_in_words(roles), most};
}

const code_line *first_placeholder(const region *r, const region_figures *figures)
{
    for (unsigned i = 0; i < figures->lines->len; i++) {
        const code_line *line = r->path.lines->pdata[i];
        if (g_array_index(figures->lines, line_figures, i).latency == (double)MODEL_PLACEHOLDER_LATENCY ||
            line->facts.repeats)
            return line;
    }
    return NULL;
}

bottleneck bottleneck_find(const port_report *report, const port_loop *loop, const region *r,
                           const region_figures *figures, const model_traits *traits)
{
    const busiest_ports ports = find_busiest(report, loop, r, figures, traits);
    const double dispatch = loop->uops / figures->dispatch_width;
    /* The allowances are for filling the pipeline, which llvm-mca's total includes. */
    const double full = 1.15 * fmax(ports.cycles, dispatch);
    const chain longest = chain_find(r, figures, traits);
    const code_line *placeholder = first_placeholder(r, figures);
    const stated_limits stated = stated_limits_of(r, figures);
    bottleneck found;
    if (placeholder)
        found = (bottleneck){BOUND_BY_PLACEHOLDER, "unknown",
                             text_intern("The model has no real figure for %s.", line_mnemonic(placeholder))};
    else if (loop->calls > 0)
        found = (bottleneck){BOUND_BY_CALL, "unknown", "It makes a call, whose time is not in these cycles."};
    else if (stated.busiest > ports.cycles && stated.busiest >= AS_BUSY * loop->cycles)
        found = (bottleneck){
            BOUND_BY_THROUGHPUT, text_intern("throughput of %s", stated.mnemonic),
            text_intern("Bound by the stated throughput of %s, which is busy for %.3g of its %.3g cycles.",
                        stated.mnemonic, stated.busiest, loop->cycles)};
    else if (loop->cycles > full + 0.3 || longest.carried > full)
        found = explain_latency(longest);
    else if (dispatch > ports.cycles)
        found = (bottleneck){
            BOUND_BY_DISPATCH, "dispatch",
            text_intern("Bound by dispatch: %.0f µops at %.0f a cycle take %.3g of its %.3g cycles.",
                        loop->uops, figures->dispatch_width, dispatch, loop->cycles)};
    else
        found = (bottleneck){BOUND_BY_PORT, ports.names,
                             text_intern("Bound by %s%s, busy for %.3g of its %.3g cycles.", ports.names,
                                         *ports.work ? text_intern(" (%s)", ports.work) : "", ports.cycles,
                                         loop->cycles),
                             .work = *ports.work ? ports.work : NULL};
    g_ptr_array_unref(longest.names);
    found.busiest = ports.names;
    return found;
}
