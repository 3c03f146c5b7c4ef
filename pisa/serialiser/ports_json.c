#include "pisa/serialiser/values.h"

/* For each build of a brief report. */
enum { BRIEF_LOOPS = 8, BRIEF_ROWS = 250 };

static json_t *pressure_json(const port_report *report, const double *pressure)
{
    json_t *object = json_object();
    for (unsigned i = 0; i < report->resources->len; i++)
        if (pressure[i] > 0)
            set_number(object, report->resources->pdata[i], pressure[i]);
    return object;
}

static json_t *row_json(const port_report *report, const port_row *row)
{
    json_t *object = json_object();
    set_text(object, "text", row->text);
    if (row->proxy)
        set_text(object, "proxy", row->proxy);
    if (row->branch != BRANCH_UNSAID)
        set_field(object, "taken", json_boolean(row->branch == BRANCH_TAKEN));
    set_field(object, "pressure", pressure_json(report, row->pressure));
    set_number(object, "uops", row->uops);
    set_number(object, "latency", row->latency);
    EACH_VALUE (timeline_entry, entry, row->timeline)
        append_to(object, "timeline",
                  json_pack("[IIII]", (json_int_t)entry->dispatched, (json_int_t)entry->issued,
                            (json_int_t)entry->executed, (json_int_t)entry->retired));
    return object;
}

static json_t *bottleneck_json(const bottleneck *found)
{
    static const char *const KINDS[] = {[BOUND_BY_PORT] = "port",
                                        [BOUND_BY_DISPATCH] = "dispatch",
                                        [BOUND_BY_DEPENDENCY] = "dependency",
                                        [BOUND_BY_LATENCY] = "latency",
                                        [BOUND_BY_THROUGHPUT] = "throughput",
                                        [BOUND_BY_CALL] = "call",
                                        [BOUND_BY_PLACEHOLDER] = "placeholder"};
    json_t *object = json_object();
    set_text(object, "busiest", found->busiest);
    if (found->chain)
        set_field(object, "chain", new_strings(found->chain));
    if (found->chain_cycles > 0)
        set_number(object, "chain_cycles", found->chain_cycles);
    if (found->work)
        set_text(object, "work", found->work);
    set_text(object, "kind", KINDS[found->kind]);
    set_text(object, "name", found->name);
    set_text(object, "text", found->text);
    return object;
}

static json_t *path_json(const port_loop *loop)
{
    static const char *const REASONS[] = {
        [PATH_ONLY] = "only",       [PATH_LONGEST] = "longest", [PATH_WITHOUT_CALLS] = "without-calls",
        [PATH_SAMPLED] = "sampled", [PATH_COUNTED] = "counted", [PATH_TO_SITE] = "to-site"};
    json_t *object = json_object();
    set_text(object, "chosen", REASONS[loop->path]);
    set_integer(object, "instructions_off_path", loop->off_path);
    set_field(object, "through_jump_table", json_boolean(loop->through_table));
    return object;
}

/* `room` is for that many rows, and is used up. */
static json_t *loop_json(const port_report *report, const port_loop *loop, unsigned *room)
{
    json_t *object = json_object();
    set_text(object, "function", loop->function);
    set_text(object, "kind", loop->loop ? "loop" : "block");
    set_integer(object, "depth", loop->depth);
    set_field(object, "marked", json_boolean(loop->marked));
    set_field(object, "path", path_json(loop));
    set_number(object, "iterations", loop->iterations);
    set_number(object, "cycles", loop->cycles);
    set_number(object, "uops", loop->uops);
    set_integer(object, "machine_instructions", loop->machine_instructions);
    json_t *spills = set_field(object, "spills", json_object());
    set_integer(spills, "stores", loop->spills);
    set_integer(spills, "reloads", loop->reloads);
    set_integer(object, "calls", loop->calls);
    set_field(object, "parks_a_mask", json_boolean(loop->parks_a_mask));
    set_field(object, "pressure", pressure_json(report, loop->pressure));
    const unsigned listed = MIN(*room, loop->rows->len);
    set_field(object, "instructions", json_array());
    for (unsigned i = 0; i < listed; i++)
        append_to(object, "instructions", row_json(report, loop->rows->pdata[i]));
    if (listed < loop->rows->len)
        set_integer(object, "instructions_not_listed", loop->rows->len - listed);
    *room -= listed;
    set_field(object, "bottleneck", bottleneck_json(&loop->bottleneck));
    set_number(object, "cycles_per_unit", loop->cycles_per_unit);
    return object;
}

static json_t *build_json(const port_report *report, const port_build *b)
{
    json_t *object = json_object();
    const unsigned kept = report->is_brief ? MIN(b->loops->len, BRIEF_LOOPS) : b->loops->len;
    unsigned room = report->is_brief ? BRIEF_ROWS : G_MAXUINT;
    for (unsigned i = 0; i < kept; i++)
        append_to(object, "loops", loop_json(report, b->loops->pdata[i], &room));
    if (kept < b->loops->len)
        set_integer(object, "loops_not_listed", b->loops->len - kept);
    double instructions = 0, uops = 0;
    EACH (port_loop, loop, b->loops) {
        instructions += loop->runs_per_unit * loop->rows->len;
        uops += loop->runs_per_unit * loop->uops;
    }
    set_number(object, "instructions_per_unit", instructions);
    set_number(object, "uops_per_unit", uops);
    set_number(object, "cycles_per_unit", b->cycles_per_unit);
    set_number(object, "coverage", b->coverage);
    set_integer(object, "instructions_read", b->instructions_read);
    if (!b->counted)
        set_number(object, "instructions_outside_loops", b->left_out);
    if (report->host_model && b->of_a_kernel) {
        set_number(object, "measured_cycles_per_unit", b->measured_cycles_per_unit);
        set_field(object, "model_differs", json_boolean(port_build_differs(b)));
    }
    return object;
}

json_t *model_json(const port_report *report)
{
    json_t *object = json_object();
    set_text(object, "cpu", report->cpu);
    set_text(object, "model", report->model);
    set_text(object, "resource_prefix", report->resource_prefix);
    set_field(object, "host_model", json_boolean(report->host_model));
    set_text(object, "stands_in_for", report->stands_in_for);
    set_text(object, "llvm_mca", report->llvm_mca);
    return object;
}

json_t *ports_json(const port_report *report)
{
    json_t *object = model_json(report), *builds = set_field(object, "builds", json_object());
    if (report->syntax)
        set_text(object, "syntax", report->syntax);
    json_t *roles = set_field(object, "resource_roles", json_object());
    for (unsigned i = 0; i < report->roles->len; i++)
        if (*(char *)report->roles->pdata[i])
            set_text(roles, report->resources->pdata[i], report->roles->pdata[i]);
    EACH (port_build, b, report->builds)
        set_field(builds, b->name, build_json(report, b));
    return object;
}
