#include "mca/simulate.h"
#include "support/child.h"
#include "support/cpu.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"
#include <math.h>

enum { ITERATIONS = 100, TIMELINE_ITERATIONS = 2, PATIENCE_SECONDS = 300 };

static void code_build_free(code_build *b)
{
    g_free(b->name);
    g_ptr_array_unref(b->regions);
    g_ptr_array_unref(b->functions);
    g_free(b->input);
    g_free(b);
}

GPtrArray *code_build_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)code_build_free);
}

code_build *code_build_add(GPtrArray *builds, const char *name, const llvm_tools *tools, const image *file,
                           const GPtrArray *symbols, const GArray *profile, GError **error)
{
    uint64_t bytes = 0;
    EACH (symbol, function, symbols)
        bytes += function->size;
    if (bytes > 16 * (uint64_t)LIMIT_LISTING) {
        error_set(error, STATUS_INPUT,
                  "%s: more than the limit of %d instructions. Choose less with --function.", file->name,
                  LIMIT_LISTING);
        return NULL;
    }
    GPtrArray *functions = disassemble(tools->objdump, file, symbols, profile, error);
    if (!functions)
        return NULL;
    code_build *b = g_new(code_build, 1);
    *b = (code_build){g_strdup(name), functions, .units = (double)NAN};
    b->regions = regions_find(functions, &b->left_out);
    g_ptr_array_add(builds, b);
    return b;
}

static bool write_input(code_build *b, isa_level *level, GError **error)
{
    GString *text = g_string_new(NULL);
    unsigned total = 0, number = 0;
    EACH (region, r, b->regions) {
        g_string_append_printf(text, "# LLVM-MCA-BEGIN region%u\n", ++number);
        EACH (code_line, line, r->lines) {
            g_string_append_printf(text, "%s\n", line->text);
            const isa_level needed = instruction_level(line->text);
            *level = MAX(*level, needed);
        }
        g_string_append(text, "# LLVM-MCA-END\n");
        total += r->lines->len;
    }
    b->input = g_string_free(text, FALSE);
    return (total > 0 && total <= LIMIT_LISTING) ||
           FAIL(error, STATUS_INPUT,
                "there are %u instructions to model. Give some, but no more than the limit "
                "of %d; --function chooses less.",
                total, LIMIT_LISTING);
}

/* A unit of a resource has its number as a raw byte after the dot. */
static GPtrArray *resource_names(const json_t *answer)
{
    GPtrArray *names = strings_new();
    EACH_JSON (resource, get(answer, "TargetInfo.Resources")) {
        const char *text = json_is_string(resource) ? json_string_value(resource) : "";
        const size_t length = json_string_length(resource);
        if (length > 2 && text[length - 2] == '.' && text[length - 1] < '0')
            strings_addf(names, "%.*s%d", (int)length - 1, text, text[length - 1]);
        else
            strings_add(names, text);
    }
    return names;
}

static void add_to(json_t *object, const char *key, double amount)
{
    put_number(object, key, json_number_value(json_object_get(object, key)) + amount);
}

/* One row for each instruction, and one for each whole site. Gives the row of each line. */
static GPtrArray *add_rows(json_t *loop, const region *r, const json_t *facts, double *latencies)
{
    GPtrArray *rows = g_ptr_array_new();
    json_t *row = NULL;
    for (unsigned i = 0; i < r->lines->len; i++) {
        const code_line *line = r->lines->pdata[i];
        if (i > 0 && line->site && line->site == ((code_line *)r->lines->pdata[i - 1])->site) {
            put_textf(row, "proxy", "%s; %s", get_text(row, "proxy"), line->text);
        } else {
            row = push(loop, "instructions", json_object());
            put_text(row, "text", line->site ? line->site->listing : line->text);
            if (line->site)
                put_text(row, "proxy", line->text);
            if (line->callee)
                put_textf(row, "text", "callq %s", line->callee);
            put(row, "pressure", json_object());
        }
        const json_t *fact = json_array_get(facts, i);
        latencies[i] = get_number(fact, "Latency");
        add_to(row, "uops", get_number(fact, "NumMicroOpcodes"));
        put_number(row, "latency", fmax(get_number(row, "latency"), latencies[i]));
        g_ptr_array_add(rows, row);
    }
    return rows;
}

static void add_timeline(const json_t *view, const GPtrArray *rows)
{
    const char *events[] = {"CycleDispatched", "CycleIssued", "CycleExecuted", "CycleRetired"};
    EACH_JSON (entry, view) {
        const size_t line = entry_index % rows->len;
        json_t *row = rows->pdata[line], *all = get(row, "timeline");
        const bool continues = line > 0 && rows->pdata[line - 1] == row;
        json_t *cycles =
            continues ? json_array_get(all, json_array_size(all) - 1) : push(row, "timeline", json_array());
        for (size_t e = 0; e < G_N_ELEMENTS(events); e++) {
            const json_int_t cycle = get_integer(entry, events[e]);
            if (!continues)
                json_array_append_new(cycles, json_integer(cycle));
            else if (e >= 2 && cycle > json_integer_value(json_array_get(cycles, e)))
                json_integer_set(json_array_get(cycles, e), cycle);
        }
    }
}

/* Whether the loop fetches a mask from where its previous iteration put one, outside the mask registers. */
static bool parks_a_mask(const region *r)
{
    g_autoptr(GPtrArray) fetched = strings_new();
    EACH (code_line, line, r->lines) {
        if (!g_str_has_prefix(line->text, "kmov"))
            continue;
        g_autoptr(GPtrArray) words = strings_split(line->text, ", ");
        if (words->len != 3 ||
            g_str_has_prefix(words->pdata[1], "%k") == g_str_has_prefix(words->pdata[2], "%k"))
            continue;
        if (g_str_has_prefix(words->pdata[2], "%k"))
            strings_add(fetched, words->pdata[1]);
        else if (strings_have(fetched, words->pdata[2]))
            return r->loop;
    }
    return false;
}

static void count_traffic(json_t *loop, const region *r, json_t *result)
{
    int stores = 0, reloads = 0, calls = 0;
    EACH (code_line, line, r->lines) {
        const char *slot = strstr(line->text, "(%rsp)");
        slot = slot || !r->frame_pointer ? slot : strstr(line->text, "(%rbp)");
        if (slot && !g_str_has_prefix(line->text, "lea"))
            ++*(strchr(slot, ',') || g_str_has_prefix(line->text, "cmp") ? &reloads : &stores);
        calls += line->flow == FLOW_CALL;
        if (line->flow == FLOW_CALL && r->iterations != 0)
            put_warning(result, "call",
                        "A %s of %s calls %s. llvm-mca counts 100 cycles for any call, so its "
                        "figure there means little. Inline the call.",
                        r->loop ? "loop" : "block", r->name,
                        line->callee ? line->callee : "through a pointer");
    }
    put(loop, "spills", json_pack("{sisi}", "stores", stores, "reloads", reloads));
    put_integer(loop, "calls", calls);
    put(loop, "parks_a_mask", json_boolean(parks_a_mask(r)));
}

static json_t *describe_region(const region *r, const json_t *answer, const GPtrArray *resources,
                               json_t *result)
{
    json_t *loop = json_object();
    const double iterations = get_number(answer, "SummaryView.Iterations");
    put_text(loop, "function", r->name);
    put_text(loop, "kind", r->loop ? "loop" : "block");
    put_integer(loop, "depth", r->depth);
    put_number(loop, "iterations", r->iterations);
    put_number(loop, "cycles", get_number(answer, "SummaryView.TotalCycles") / iterations);
    put_number(loop, "uops", get_number(answer, "SummaryView.TotaluOps") / iterations);
    put_integer(loop, "machine_instructions", r->lines->len);
    count_traffic(loop, r, result);
    json_t *totals = put(loop, "pressure", json_object());

    g_autofree double *latencies = g_new(double, r->lines->len);
    g_autoptr(GPtrArray) rows =
        add_rows(loop, r, get(answer, "InstructionInfoView.InstructionList"), latencies);
    EACH_JSON (entry, get(answer, "ResourcePressureView.ResourcePressureInfo")) {
        const size_t line = (size_t)get_integer(entry, "InstructionIndex");
        const size_t resource = (size_t)get_integer(entry, "ResourceIndex");
        if (line <= rows->len && resource < resources->len)
            add_to(line == rows->len ? totals : get(rows->pdata[line], "pressure"),
                   resources->pdata[resource], get_number(entry, "ResourceUsage"));
    }
    add_timeline(get(answer, "TimelineView.TimelineInfo"), rows);
    bottleneck_explain(loop, r, latencies, get_number(answer, "SummaryView.DispatchWidth"));
    return loop;
}

static json_t *describe_build(const code_build *b, const json_t *answer, const GPtrArray *resources,
                              json_t *result)
{
    json_t *described = json_object();
    double cycles = 0, instructions = 0;
    for (unsigned i = 0; i < b->regions->len; i++) {
        const region *r = b->regions->pdata[i];
        json_t *loop = describe_region(r, json_array_get(get(answer, "CodeRegions"), i), resources, result);
        put_number(push(described, "loops", loop), "cycles_per_unit",
                   get_number(loop, "cycles") * r->iterations / b->units);
        cycles += get_number(loop, "cycles") * r->iterations;
        instructions += r->lines->len * r->iterations;
    }
    put_number(described, "cycles_per_unit", cycles / b->units);
    put_number(described, "coverage", instructions / (instructions + b->left_out));
    if (isnan(instructions))
        put_number(described, "instructions_outside_loops", b->left_out);
    return described;
}

/* Some versions drop a line that they cannot parse and still exit with 0, so lines are counted both ways. */
static json_t *read_answer(const llvm_tools *tools, const code_build *b, const child *run, GError **error)
{
    g_autoptr(json_t) answer = json_loadb(run->out->str, run->out->len, JSON_ALLOW_NUL, NULL);
    bool whole = child_succeeded(run) && json_array_size(get(answer, "CodeRegions")) == b->regions->len;
    EACH_JSON (each, get(answer, "CodeRegions"))
        whole = whole && json_array_size(get(each, "Instructions")) ==
                             ((region *)b->regions->pdata[each_index])->lines->len;
    if (whole)
        return g_steal_pointer(&answer);
    const char *complaint = strstr(run->err->str, "error: ");
    g_autofree char *how =
        child_succeeded(run) ? g_strdup("did not account for every instruction") : child_describe(run);
    error_set(
        error, complaint && run->end == CHILD_EXITED ? STATUS_INPUT : STATUS_HOST,
        "llvm-mca %s %s on the %s code. Try another --mcpu, or a later version with --llvm-mca.%s%.400s",
        tools->version, how, b->name, complaint ? "\n" : "", complaint ? complaint : "");
    return NULL;
}

static void name_model(json_t *ports, const char *cpu, bool chosen, scheduling_model model)
{
    const char *host = cpu_identify().core, *promised = model_promised_core(cpu);
    const char *meant = chosen && !model_is_hosts(cpu) ? promised : host ? host : "this CPU";
    put_text(ports, "cpu", cpu);
    put_text(ports, "model", model.core ? model.core : cpu);
    put_text(ports, "resource_prefix", model.prefix);
    put(ports, "host_model", json_boolean(model_is_hosts(cpu)));
    put_text(ports, "stands_in_for", meant && model.core && !g_str_equal(meant, model.core) ? meant : NULL);
}

bool simulate(const llvm_tools *tools, const char *wanted, bool timeline, const GPtrArray *builds,
              json_t *result, GError **error)
{
    isa_level level = LEVEL_SSE;
    EACH (code_build, b, builds)
        if (!write_input(b, &level, error))
            return false;
    const char *cpu = model_choose(tools, wanted, level, error);
    if (!cpu)
        return false;
    g_autoptr(GPtrArray) runs = child_list_new();
    EACH (code_build, b, builds) {
        g_autofree char *path = scratch_path("mca.s");
        child *run = child_new(tools->mca, "-mtriple=x86_64-unknown-linux-gnu", "--json", path, NULL);
        run->timeout = PATIENCE_SECONDS;
        child_addf(run, "-mcpu=%s", cpu);
        child_addf(run, "--iterations=%d", ITERATIONS);
        if (timeline) {
            child_add(run, "--timeline", "--timeline-max-cycles=0", NULL);
            child_addf(run, "--timeline-max-iterations=%d", TIMELINE_ITERATIONS);
        }
        g_ptr_array_add(runs, run);
        if (!file_write(path, b->input, error))
            return false;
    }
    if (!child_run_all(runs, 0, error))
        return false;

    g_autoptr(json_t) ports = json_object();
    g_autoptr(json_t) described = json_object();
    for (unsigned i = 0; i < builds->len; i++) {
        const code_build *b = builds->pdata[i];
        const child *run = runs->pdata[i];
        if (strstr(run->err->str, "unsupported instruction"))
            return model_refuse(tools, cpu, level, error);
        g_autoptr(json_t) answer = read_answer(tools, b, run, error);
        if (!answer)
            return false;
        g_autoptr(GPtrArray) resources = resource_names(answer);
        const scheduling_model model = model_of_resource(resources->len ? resources->pdata[0] : "");
        if (model.level < level)
            return model_refuse(tools, cpu, level, error);
        name_model(ports, cpu, wanted && !g_str_equal(wanted, "native"), model);
        put(described, b->name, describe_build(b, answer, resources, result));
    }
    put_text(ports, "llvm_mca", tools->version);
    put(ports, "builds", g_steal_pointer(&described));
    put(result, "ports", g_steal_pointer(&ports));
    return true;
}
