#include "mca/annotate.h"
#include "base/x86/parking.h"
#include "mca/bottleneck.h"
#include "mca/chains.h"
#include "mca/doubts.h"
#include <math.h>

/* A whole file has many regions, and its readers are after the first few. */
enum { MOST_DOUBTED = 3 };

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
        row->latency = fmax(row->latency, own->latency);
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

port_build *annotate_build(port_report *report, const code_build *code, const model_answers *answers,
                           GArray *warnings, skews *skewed)
{
    port_build *b = port_build_add(report, code->name);
    for (unsigned i = 0; i < code->regions->len; i++) {
        const region *r = code->regions->pdata[i];
        region_figures figures = *(region_figures *)answers->corrected->regions->pdata[i];
        const double lost_chain = chain_lost_at_move(r, &figures, answers->traits);
        figures.cycles = fmax(figures.cycles, lost_chain);
        port_loop *loop = describe_region(report, b, r, &figures, answers->traits);
        loop->cycles_per_unit = loop->cycles * r->path.runs / code->units;
        b->cycles_per_unit += loop->cycles_per_unit;
        if (r->path.runs == 0 || (i >= MOST_DOUBTED && isnan(r->path.runs)))
            continue;
        doubts_add(warnings, report, r, &figures);
        const region_figures *own = answers->own->regions->pdata[i];
        skews_find(skewed, &(modelled_region){.build = code->name,
                                              .region = r,
                                              .figures = &figures,
                                              .own_cycles = own->cycles,
                                              .lost_a_chain = lost_chain > 0,
                                              .listed = i < MOST_DOUBTED});
    }
    count_instructions(b, code);
    return b;
}
