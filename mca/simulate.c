#include "mca/simulate.h"
#include "mca/annotate.h"
#include "mca/model/fitness.h"
#include "mca/model/model_choice.h"
#include "base/support/system/child.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include "base/x86/models/model_faults.h"
#include "base/x86/host/target.h"
#include <math.h>

enum { ITERATIONS = 100, LOOP_ITERATIONS = 30, TIMELINE_ITERATIONS = 2, PATIENCE_SECONDS = 300 };

typedef struct {
    const llvm_tools *tools;
    const char *cpu;
    bool timeline;
} simulator;

/* With the `prefix` of a model, its faults are corrected. */
static char *input_for(const code_build *b, const char *prefix)
{
    GString *text = g_string_new(NULL);
    unsigned number = 0;
    EACH (region, r, b->regions) {
        g_string_append_printf(text, "# LLVM-MCA-BEGIN region%u\n", ++number);
        EACH (code_line, line, r->path.lines) {
            g_autofree char *corrected = model_corrected_form(prefix, line->text, &line->facts);
            const char *plain = line->modelled ? line->modelled : line->text;
            g_string_append_printf(text, "%s\n", corrected ? corrected : plain);
        }
        g_string_append(text, "# LLVM-MCA-END\n");
    }
    return g_string_free(text, FALSE);
}

static bool check_size(const code_build *b, GError **error)
{
    unsigned total = 0;
    EACH (region, r, b->regions)
        total += r->path.lines->len;
    if (total == 0 || total > LIMIT_LISTING)
        return FAIL(error, STATUS_INPUT,
                    "there are %u instructions to model. Give some, but no more than the limit "
                    "of %d; --function chooses less.",
                    total, LIMIT_LISTING);
    return true;
}

/* A finished llvm-mca for each text. */
static GPtrArray *run_all(const simulator *s, const GPtrArray *inputs, GError **error)
{
    g_autoptr(GPtrArray) runs = child_list_new();
    EACH (char, input, inputs) {
        g_autofree char *path = scratch_path("mca.s");
        child *run = child_new(s->tools->mca, "-mtriple=" X86_LLVM_TRIPLE, "--json", path, NULL);
        run->timeout = PATIENCE_SECONDS;
        child_addf(run, "-mcpu=%s", s->cpu);
        child_addf(run, "--iterations=%d", ITERATIONS);
        if (s->timeline) {
            child_add(run, "--timeline", "--timeline-max-cycles=0", NULL);
            child_addf(run, "--timeline-max-iterations=%d", TIMELINE_ITERATIONS);
        }
        g_ptr_array_add(runs, run);
        if (!file_write(path, input, error))
            return NULL;
    }
    return cache_run_pure(runs, "", error) ? g_steal_pointer(&runs) : NULL;
}

static bool refuse_unsupported(const simulator *s, const char *complaint, GError **error)
{
    static const char NOTE[] = "note: instruction:";
    const char *note = strstr(complaint, NOTE), *text = note ? note + strlen(NOTE) : "";
    g_autofree char *line = g_strdelimit(g_strndup(text, strcspn(text, "\n")), "\t", ' ');
    return FAIL(error, STATUS_INPUT,
                "llvm-mca %s's model for '%s' lacks figures for '%s'. Try another --mcpu, or a later version "
                "with --llvm-mca.",
                s->tools->version, s->cpu, g_strstrip(line));
}

/* Some versions drop a line that they cannot parse and still exit with 0, so lines are counted both ways. */
static bool check_answer(const simulator *s, const code_build *b, const child *run, const mca_answer *answer,
                         GError **error)
{
    bool whole = child_succeeded(run) && answer->regions->len == b->regions->len;
    for (unsigned i = 0; whole && i < b->regions->len; i++)
        whole = ((region_figures *)answer->regions->pdata[i])->lines->len ==
                ((region *)b->regions->pdata[i])->path.lines->len;
    if (whole)
        return true;
    const char *complaint = strstr(run->err->str, "error: ");
    if (complaint && strstr(complaint, "unsupported instruction"))
        return refuse_unsupported(s, complaint, error);
    const char *how = child_succeeded(run) ? "did not account for every instruction" : child_describe(run);
    return FAIL(
        error, complaint && run->end == CHILD_EXITED ? STATUS_INPUT : STATUS_HOST,
        "llvm-mca %s %s on the %s code. Try another --mcpu, or a later version with --llvm-mca.%s%.400s",
        s->tools->version, how, b->name, complaint ? "\n" : "", complaint ? complaint : "");
}

/* The core that the user expects figures for, or NULL if that is not known. */
static const char *core_meant(const llvm_tools *tools, const char *wanted, const char *cpu)
{
    if (wanted && !g_str_equal(wanted, "native") && !model_is_hosts(tools, cpu))
        return model_promised_core(cpu);
    return model_hosts_core(tools);
}

static void name_model(port_report *report, const llvm_tools *tools, const char *wanted, const char *cpu,
                       scheduling_model model)
{
    const char *meant = core_meant(tools, wanted, cpu);
    report->cpu = text_keep(cpu);
    report->model = model.core ? model.core : report->cpu;
    report->resource_prefix = model.prefix;
    report->host_model = model_is_hosts(tools, cpu);
    report->stands_in_for = meant && model.core && !g_str_equal(meant, model.core) ? meant : NULL;
}

/* The answer for each build. NULL unless all are whole. */
static GPtrArray *read_answers(const simulator *s, const GPtrArray *builds, const GPtrArray *runs,
                               GError **error)
{
    g_autoptr(GPtrArray) answers = LIST_NEW(mca_answer_free);
    for (unsigned i = 0; i < builds->len; i++) {
        const child *run = runs->pdata[i];
        g_ptr_array_add(answers, mca_answer_parse(run->out));
        if (!check_answer(s, builds->pdata[i], run, answers->pdata[i], error))
            return NULL;
    }
    return g_steal_pointer(&answers);
}

/* A correction is there for its ports. The latency that the report shows stays the real instruction's. */
static void keep_latencies(const mca_answer *own, mca_answer *corrected)
{
    for (unsigned r = 0; r < own->regions->len; r++) {
        const region_figures *from = own->regions->pdata[r], *to = corrected->regions->pdata[r];
        for (unsigned i = 0; i < from->lines->len; i++)
            g_array_index(to->lines, line_figures, i).latency =
                g_array_index(from->lines, line_figures, i).latency;
    }
}

/* Corrects the inputs for the faults of that model, and gives the answers for them. */
static GPtrArray *correct(const simulator *s, const char *prefix, const GPtrArray *builds, GPtrArray *inputs,
                          GPtrArray *own, GError **error)
{
    bool changed = false;
    for (unsigned i = 0; i < builds->len; i++) {
        g_autofree char *before = inputs->pdata[i];
        inputs->pdata[i] = input_for(builds->pdata[i], prefix);
        changed |= !g_str_equal(before, inputs->pdata[i]);
    }
    if (!changed)
        return g_ptr_array_ref(own);
    g_autoptr(GPtrArray) runs = run_all(s, inputs, error);
    GPtrArray *answers = runs ? read_answers(s, builds, runs, error) : NULL;
    for (unsigned i = 0; answers && i < answers->len; i++)
        keep_latencies(own->pdata[i], answers->pdata[i]);
    return answers;
}

port_report *simulate(const llvm_tools *tools, const model_options *options, const GPtrArray *builds,
                      GArray *warnings, GError **error)
{
    g_autoptr(GPtrArray) inputs = strings_new();
    EACH (code_build, b, builds) {
        if (!check_size(b, error))
            return NULL;
        g_ptr_array_add(inputs, input_for(b, ""));
    }
    const simulator s = {tools, model_choose(tools, options->mcpu, builds_need(builds), error),
                         options->timeline};
    if (!s.cpu || !fitness_check(tools, s.cpu, builds, warnings, error))
        return NULL;
    g_ptr_array_add(inputs, roles_input());
    g_autoptr(GPtrArray) runs = run_all(&s, inputs, error);
    g_autoptr(GPtrArray) own = runs ? read_answers(&s, builds, runs, error) : NULL;
    if (!own)
        return NULL;
    g_ptr_array_remove_index(inputs, builds->len);
    g_autoptr(mca_answer) samples = mca_answer_parse(((child *)runs->pdata[builds->len])->out);
    g_autoptr(model_traits) traits = roles_read(samples);

    g_autoptr(port_report) report = port_report_new();
    report->llvm_mca = text_keep(tools->version);
    strings_extend(report->resources, ((mca_answer *)own->pdata[0])->resources);
    for (unsigned i = 0; i < report->resources->len; i++)
        strings_add(report->roles, roles_in_words(roles_of(traits, i)));
    name_model(report, tools, options->mcpu, s.cpu,
               model_of_resource(report->resources->len ? report->resources->pdata[0] : ""));
    g_autoptr(GPtrArray) corrected = correct(&s, report->resource_prefix, builds, inputs, own, error);
    if (!corrected)
        return NULL;
    g_autoptr(skews) skewed = skews_new(report);
    for (unsigned i = 0; i < builds->len; i++) {
        const model_answers answers = {own->pdata[i], corrected->pdata[i], traits};
        annotate_build(report, builds->pdata[i], &answers, warnings, skewed)->input =
            g_strdup(inputs->pdata[i]);
    }
    skews_warn(skewed, warnings);
    return g_steal_pointer(&report);
}

static mca_answer *run_loops(const llvm_tools *tools, const char *cpu, char *const *bodies, unsigned count,
                             GError **error)
{
    g_autoptr(GString) input = g_string_new(NULL);
    for (unsigned i = 0; i < count; i++)
        g_string_append_printf(input, "# LLVM-MCA-BEGIN loop%u\n%s# LLVM-MCA-END\n", i, bodies[i]);
    g_autofree char *path = scratch_path("loops.s");
    g_autoptr(child) run = child_new(tools->mca, "-mtriple=" X86_LLVM_TRIPLE, "--json",
                                     "--instruction-info=false", "--resource-pressure=false", path, NULL);
    run->timeout = PATIENCE_SECONDS;
    child_addf(run, "-mcpu=%s", cpu);
    child_addf(run, "--iterations=%d", LOOP_ITERATIONS);
    if (!file_write(path, input->str, error) || !child_run(run, error))
        return NULL;
    if (strstr(run->err->str, "error: ")) /* some versions go on without the line */
        g_string_truncate(run->out, 0);
    return mca_answer_parse(run->out);
}

/* One loop that llvm-mca refuses spoils the run, so the halves are then tried apart. */
static bool model_some(const llvm_tools *tools, const char *cpu, char *const *bodies, unsigned count,
                       GArray *cycles, port_report *report, GError **error)
{
    g_autoptr(mca_answer) answer = run_loops(tools, cpu, bodies, count, error);
    if (!answer)
        return false;
    if (answer->regions->len != count && count > 1)
        return model_some(tools, cpu, bodies, count / 2, cycles, report, error) &&
               model_some(tools, cpu, bodies + count / 2, count - count / 2, cycles, report, error);
    if (answer->regions->len != count)
        g_array_append_val(cycles, (double){(double)NAN});
    else
        EACH (region_figures, figures, answer->regions)
            g_array_append_val(cycles, figures->cycles);
    if (report->resources->len == 0)
        strings_extend(report->resources, answer->resources);
    return true;
}

port_report *simulate_loops(const llvm_tools *tools, const model_options *options, const char *needs,
                            const GPtrArray *bodies, GArray *cycles, GError **error)
{
    const char *cpu = model_choose(tools, options->mcpu, needs, error);
    g_autoptr(port_report) report = port_report_new();
    g_autoptr(GArray) ignored = VALUES_NEW(double);
    char *trial_body = "nop\n";
    if (!cpu || !model_some(tools, cpu, &trial_body, 1, ignored, report, error))
        return NULL;
    if (report->resources->len == 0)
        return FAIL_NULL(error, STATUS_HOST,
                         "llvm-mca %s gives no figures for '%s'. Try another --mcpu or --llvm-mca.",
                         tools->version, cpu);
    report->llvm_mca = text_keep(tools->version);
    name_model(report, tools, options->mcpu, cpu, model_of_resource(report->resources->pdata[0]));
    if (bodies->len > 0 &&
        !model_some(tools, cpu, (char *const *)bodies->pdata, bodies->len, cycles, report, error))
        return NULL;
    return g_steal_pointer(&report);
}
