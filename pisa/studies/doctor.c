#include "pisa/studies/doctor.h"
#include "pisa/engine/projection.h"
#include "pisa/studies/validation.h"
#include "base/support/system/child.h"
#include "base/support/fence/landlock.h"
#include "base/support/text.h"
#include <math.h>

static const char NOISE_KERNEL[] = "#include <pisa/kernel.h>\n"
                                   "static void noise(pisa_data *data)\n{\n"
                                   "    const pisa_data d = *data;\n"
                                   "    for (size_t i = 0; i < d.n; i++)\n"
                                   "        d.out[0][i] = (unsigned __int128)d.in[0][i] * d.in[0][i] >> 61;\n"
                                   "}\nPISA_KERNEL(noise, .inputs = 1, .outputs = 1);\n";

/* `remedy` is NULL if all is well. */
G_GNUC_PRINTF(4, 5)
static void add_finding(GArray *findings, const char *name, const char *remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const finding added = {name, text_intern_list(format, arguments), text_keep(remedy)};
    va_end(arguments);
    g_array_append_val(findings, added);
}

static void examine_cpu(session *s, GArray *findings)
{
    const char *remedy = NULL;
    if (!cpu_has("avx2"))
        remedy = "Without AVX2, only scalar extensions can be timed. Use another machine, or --slurm.";
    else if (!cpu_has("avx512dq"))
        remedy =
            "Without AVX-512, MQX kernels are checked and modelled but not timed. Use mqx256, or --slurm.";
    add_finding(findings, "CPU", remedy, "%s", strings_join(s->outcome->host.features, " "));
}

static void examine_fence(GArray *findings)
{
    const char *lacking = fence_lacks();
    if (lacking)
        add_finding(
            findings, "fence",
            "Trees and whole programs are refused here, and a kernel can write your files. Use another "
            "host, or run without a fence by giving --writable /.",
            "none: this host lacks %s", lacking);
    else
        add_finding(
            findings, "fence",
            landlock_version() >= LANDLOCK_MOVES
                ? NULL
                : "A build or a program cannot rename a file into another folder. That needs Linux 5.19.",
            "Landlock %d keeps your code from writing your files", landlock_version());
}

static void examine_programs(GArray *findings)
{
    static const char *const PROGRAMS[][3] = {{"gcc", "--cc gcc", "Install the package gcc."},
                                              {"clang", "--cc clang", "Install the package clang."},
                                              {"g++", "C++ kernels", "Install the package g++."},
                                              {"srun", "--slurm", "Run pisa on a cluster's login node."}};
    for (size_t i = 0; i < G_N_ELEMENTS(PROGRAMS); i++) {
        g_autofree char *path = g_find_program_in_path(PROGRAMS[i][0]);
        g_autofree char *remedy =
            g_strdup_printf("Only %s would need it. %s", PROGRAMS[i][1], PROGRAMS[i][2]);
        add_finding(findings, PROGRAMS[i][0], path ? NULL : remedy, "%s", path ? path : "missing");
    }
}

static bool examine_header(session *s, GArray *findings, const char *name, const char *header,
                           const char *remedy, GError **error)
{
    g_autoptr(child) probe =
        child_new(s->options->toolchain.cc, "-M", "-include", header, "-x", "c", "/dev/null", NULL);
    if (!child_run(probe, error))
        return false;
    add_finding(findings, name, child_succeeded(probe) ? NULL : remedy,
                child_succeeded(probe) ? "present" : "missing");
    return true;
}

static void examine_model(session *s, GArray *findings, trial *t, const build_set *set)
{
    g_autoptr(GError) cause = NULL;
    if (!trial_model(t, set, &s->modeller, &cause)) {
        add_finding(findings, "llvm-mca", cause->message, "no port reports");
        return;
    }
    const port_report *ports = t->result->ports;
    const char *remedy =
        "It has no model of this core, so trust the timings over it. A later LLVM may have one.";
    add_finding(findings, "llvm-mca", ports->stands_in_for ? remedy : NULL,
                "%s, with the %s model for --mcpu %s", ports->llvm_mca, ports->model, ports->cpu);
}

/* Projects a kernel without sites, whose true speedup is 1. */
static bool examine_timing(session *s, GArray *findings, GError **error)
{
    g_autoptr(program) p = session_own_program(s, NOISE_KERNEL, error);
    g_autoptr(build_set) set = p ? build_set_make(p, &s->modeller, error) : NULL;
    g_autoptr(GPtrArray) trials = set ? session_trials(s, set->emulation, error) : NULL;
    trial *t = trials ? trials->pdata[0] : NULL;
    if (!t || !projection_run(t, set, true, error))
        return false;
    if (!trial_alive(t))
        return FAIL(error, STATUS_HOST, "%s", t->result->message);
    s->outcome->ghz = t->result->ghz;
    const estimate same = t->result->speedup.band.proxy;
    const GArray *samples = t->result->samples[ENTRANT_BASELINE];
    const bool disturbed = fmax(estimate_margin(same), fabs(same.value - 1)) > 0.03;
    add_finding(
        findings, "timing", disturbed ? "Stop other work, or give --time more seconds." : NULL,
        "a build against itself gives %.3f× ± %.1f%%; the median process is %.1f%% slower than a quiet one",
        same.value, 100 * estimate_margin(same),
        100 * (stats_quantile_of(samples, 0.5) / stats_quiet(samples) - 1));
    examine_model(s, findings, t, set);
    return true;
}

/* Multiplies, logic and a shuffle, in scalars and in vectors; each is used where the CPU has it. */
static const char *const SHORT_CHECK[][2] = {
    {"mul_u64", "sse2"}, {"andn_u64", "bmi"}, {"mulhrs_epi16", "avx2"}, {"packus_epi32", "avx2"}};

/* In percent. The first lies between the median and the mean that docs/results.md gives. */
static const double USUAL_ERROR = 5, POOR_ERROR = 15;

finding doctor_judge_method(const error_summary *errors)
{
    const bool bands_hold = errors->cases - errors->inside_band <= errors->cases / 5;
    const char *verdict = "trust it here", *remedy = NULL;
    if (!bands_hold || errors->median_error > POOR_ERROR) {
        verdict = "do not trust it here yet";
        remedy = "Stop other work and try again. If it stays so, run 'pisa validate' to see which kinds of "
                 "instruction go wrong, and quote no figure for those.";
    } else if (errors->median_error > USUAL_ERROR) {
        verdict = "trust its bands here, but not its estimates";
        remedy = "Quote bands only. 'pisa validate' shows which kinds of instruction are off.";
    }
    return (finding){
        "method",
        text_intern(
            "%s: on %u cases with real instructions the median error is %.1f%%, and the band held in %u",
            verdict, errors->cases, errors->median_error, errors->inside_band),
        remedy};
}

static bool examine_method(session *s, GArray *findings, GError **error)
{
    g_autoptr(GPtrArray) targets = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(SHORT_CHECK); i++)
        if (cpu_has(SHORT_CHECK[i][1]))
            strings_add(targets, SHORT_CHECK[i][0]);
    const outcome *own = s->outcome;
    g_autoptr(session) check =
        session_new(s->options, outcome_new(own->command, own->arguments, s->options->engine.seed));
    g_autoptr(GError) cause = NULL;
    g_auto(validation_report) report = {0};
    if (study_validation(check, &(validation_options){targets, -1}, &report, &cause) &&
        report.summary.all.cases > 0) {
        g_array_append_vals(findings, (finding[]){doctor_judge_method(&report.summary.all)}, 1);
        return true;
    }
    if (cause && cause->code == STATUS_INTERRUPTED) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    add_finding(findings, "method", cause ? cause->message : "Run 'pisa validate' to see why.",
                "do not trust it here: its check could not run");
    s->outcome->earned = STATUS_HOST;
    return true;
}

bool study_host(session *s, GArray *findings, GError **error)
{
    examine_cpu(s, findings);
    g_autoptr(GError) cause = NULL;
    if (session_open_tools(s, s->options->toolchain.isa, &cause) && examine_timing(s, findings, &cause)) {
        add_finding(findings, "compiler", NULL, "%s", s->tools->version);
        if (!examine_method(s, findings, error))
            return false;
    } else {
        add_finding(findings, "compiler", cause->message, "no kernel can be run");
        s->outcome->earned = STATUS_HOST;
    }
    examine_fence(findings);
    examine_programs(findings);
    return examine_header(s, findings, "SIMDe", "simde/simde-common.h",
                          "Checking without AVX-512 needs it. Install the package libsimde-dev.", error) &&
           examine_header(s, findings, "GMP", "gmp.h", "pisa bench needs it. Install the package libgmp-dev.",
                          error);
}
