#include "mca/annotate.h"
#include "base/x86/parking.h"
#include "mca/bottleneck.h"
#include "mca/chains.h"
#include "mca/doubts.h"
#include "mca/stated.h"
#include <math.h>

/* A whole file has many regions, and its readers are after the first few. */
enum { MOST_DOUBTED = 3 };

static const double NEXT_TO_NOTHING = 0.01;

static branch_way way_of(const region *r, unsigned index)
{
    const GPtrArray *lines = r->path.lines;
    const code_line *line = lines->pdata[index], *next = lines->pdata[(index + 1) % lines->len];
    if (line->facts.flow != FLOW_BRANCH || r->path.reason == PATH_ONLY)
        return BRANCH_UNSAID;
    if (next->address == line->address + line->facts.length)
        return BRANCH_NOT_TAKEN;
    return next->address == line->target ? BRANCH_TAKEN : BRANCH_UNSAID;
}

/* One row for each instruction, and one for each whole site. Gives the row of each line. */
static GPtrArray *add_rows(const port_report *report, port_loop *loop, const region *r,
                           const region_figures *figures)
{
    GPtrArray *rows = g_ptr_array_new();
    port_row *row = NULL;
    const site *previous = NULL;
    EACH (code_line, line, r->path.lines) {
        if (line->site && line->site == previous) {
            g_autofree char *so_far = row->proxy;
            row->proxy = g_strconcat(so_far, "; ", line->text, NULL);
        } else {
            row = port_row_add(report, loop);
            row->text = line->callee && !line->site
                            ? g_strconcat(line_mnemonic(line), " ", line->callee, NULL)
                            : g_strdup(line->site ? line->site->listing : line->text);
            row->proxy = line->site ? g_strdup(line->text) : NULL;
            row->branch = way_of(r, rows->len);
        }
        loop->calls += line->facts.flow == FLOW_CALL;
        previous = line->site;
        const line_figures *own = &g_array_index(figures->lines, line_figures, rows->len);
        row->uops += own->uops;
        row->latency =
            line->stated ? stated_effects_of(line, own->latency).longest : fmax(row->latency, own->latency);
        g_ptr_array_add(rows, row);
    }
    return rows;
}

/* A site starts with its first instruction, and ends when all have. */
static void add_timeline(const GArray *timeline, const GPtrArray *rows)
{
    for (unsigned i = 0; i < timeline->len; i++) {
        const timeline_entry *entry = &g_array_index(timeline, timeline_entry, i);
        const unsigned line = i % rows->len;
        port_row *row = rows->pdata[line];
        if (line == 0 || rows->pdata[line - 1] != row) {
            g_array_append_val(row->timeline, *entry);
            continue;
        }
        timeline_entry *whole = &g_array_index(row->timeline, timeline_entry, row->timeline->len - 1);
        whole->executed = MAX(whole->executed, entry->executed);
        whole->retired = MAX(whole->retired, entry->retired);
    }
}

static bool parks_a_mask(const region *r)
{
    g_autoptr(GPtrArray) body = g_ptr_array_new();
    EACH (code_line, line, r->path.lines)
        g_ptr_array_add(body, &line->facts);
    return r->loop && x86_parks_a_mask(body);
}

static void count_stack_traffic(port_loop *loop, const region *r)
{
    EACH (code_line, line, r->path.lines)
        for (const x86_access *a = line->facts.access; a < line->facts.access + line->facts.accesses; a++) {
            const bool on_stack = a->base == X86_RSP || (r->frame_pointer && a->base == X86_RBP);
            if (!on_stack || a->implicit || a->index != X86_NO_REGISTER)
                continue;
            if (a->stores)
                loop->spills++;
            else
                loop->reloads++;
        }
}

static port_loop *describe_region(const port_report *report, port_build *b, const region *r,
                                  const region_figures *figures, const model_traits *traits)
{
    port_loop *loop = port_loop_add(report, b);
    loop->function = text_keep(r->name);
    loop->loop = r->loop;
    loop->depth = r->depth;
    loop->marked = r->marked;
    loop->path = r->path.reason;
    loop->off_path = r->path.off_path;
    loop->through_table = r->path.through_table;
    loop->iterations = r->path.runs;
    loop->cycles = figures->cycles;
    loop->uops = figures->uops;
    loop->machine_instructions = r->path.lines->len;
    loop->parks_a_mask = parks_a_mask(r);
    count_stack_traffic(loop, r);

    g_autoptr(GPtrArray) rows = add_rows(report, loop, r, figures);
    EACH_VALUE (resource_use, use, figures->uses) {
        double *pressure =
            use->line == rows->len ? loop->pressure : ((port_row *)rows->pdata[use->line])->pressure;
        pressure[use->resource] += use->cycles;
    }
    add_timeline(figures->timeline, rows);
    loop->bottleneck = bottleneck_find(report, loop, r, figures, traits);
    return loop;
}

static void count_instructions(port_build *b, const code_build *code)
{
    g_autoptr(GHashTable) modelled = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) with_blocks = g_hash_table_new(NULL, NULL);
    double explained = 0, run = 0;
    bool marked = false;
    EACH (region, r, code->regions) {
        explained += r->path.lines->len * r->path.runs;
        marked |= r->marked;
        EACH (code_line, line, r->path.lines)
            g_hash_table_add(modelled, line);
        if (!r->loop) /* the rest of it is on other paths */
            g_hash_table_add(with_blocks, (void *)r->function);
    }
    g_autoptr(GPtrArray) lines = lines_of(code->functions);
    EACH (code_line, line, lines) {
        run += line->count;
        if (line->data || line->marker || line->facts.padding)
            continue;
        b->instructions_read++;
        b->left_out += !marked && line->depth == 0 && !g_hash_table_contains(modelled, line) &&
                       !g_hash_table_contains(with_blocks, line->function);
    }
    b->counted = !isnan(explained);
    b->coverage = explained / run;
}

static double cycles_on_busiest_port(const region *r, const region_figures *figures)
{
    double most = 0;
    EACH_VALUE (resource_use, use, figures->uses)
        most = use->line == r->path.lines->len ? fmax(most, use->cycles) : most;
    return most;
}

/* Where an instruction is quicker than its stand-in, llvm-mca's cycles are no bound, and only its ports
 * count. */
static void apply_stated(const region *r, region_figures *figures, const carried_chain *carried)
{
    const stated_limits limits = stated_limits_of(r, figures);
    if (limits.is_quicker)
        figures->cycles = fmax(cycles_on_busiest_port(r, figures), carried->cycles);
    if (!limits.any)
        return;
    figures->uops += limits.more_uops;
    figures->cycles = fmax(fmax(figures->cycles, figures->uops / figures->dispatch_width),
                           fmax(limits.busiest, carried->through_stated ? carried->cycles : 0));
}

/* Gives the skew that this corrects, if any. */
static lost_chain apply_lost_chain(region_figures *figures, const carried_chain *carried)
{
    if (!carried->is_longer || !(carried->through_memory || carried->through_move))
        return LOST_NO_CHAIN;
    figures->cycles = carried->cycles;
    return carried->through_memory ? LOST_IN_MEMORY : LOST_AT_MOVE;
}

/* A region without figures spoils the whole, unless it is next to nothing of that. */
static void sum_cycles(port_build *b)
{
    double all = 0;
    EACH (port_loop, loop, b->loops)
        all += loop->iterations * loop->machine_instructions;
    EACH (port_loop, loop, b->loops)
        if (!isnan(loop->cycles) || !(loop->iterations * loop->machine_instructions < NEXT_TO_NOTHING * all))
            b->cycles_per_unit += loop->cycles_per_unit;
}

port_build *annotate_build(port_report *report, const code_build *code, const model_answers *answers,
                           GArray *warnings, skews *skewed)
{
    port_build *b = port_build_add(report, code->name);
    for (unsigned i = 0; i < code->regions->len; i++) {
        const region *r = code->regions->pdata[i];
        region_figures figures = *(region_figures *)answers->corrected->regions->pdata[i];
        const carried_chain carried = chain_carried(r, &figures, answers->traits);
        const lost_chain lost = carried.through_stated ? LOST_NO_CHAIN : apply_lost_chain(&figures, &carried);
        region_figures as_stated = figures;
        apply_stated(r, &as_stated, &carried);
        port_loop *loop = describe_region(report, b, r, &as_stated, answers->traits);
        loop->cycles = loop->bottleneck.kind == BOUND_BY_PLACEHOLDER ? (double)NAN : loop->cycles;
        loop->runs_per_unit = r->path.runs / code->units;
        loop->cycles_per_unit = loop->cycles * loop->runs_per_unit;
        if (r->path.runs == 0 || (i >= MOST_DOUBTED && isnan(r->path.runs)))
            continue;
        doubts_add(warnings, report, r, &figures);
        const region_figures *own = answers->own->regions->pdata[i];
        if (!isnan(loop->cycles) && !stated_limits_of(r, &figures).is_quicker)
            skews_find(skewed, &(modelled_region){.build = code->name,
                                                  .region = r,
                                                  .figures = &figures,
                                                  .own_cycles = own->cycles,
                                                  .lost = lost,
                                                  .listed = i < MOST_DOUBTED});
    }
    sum_cycles(b);
    count_instructions(b, code);
    return b;
}
