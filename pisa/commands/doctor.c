#include "pisa/commands/commands.h"
#include "pisa/ports.h"
#include "support/cpu.h"
#include "support/files.h"
#include "support/stats.h"
#include "support/text.h"
#include <math.h>

static const char NOISE_KERNEL[] = "#include <pisa/kernel.h>\n"
                                   "static void noise(pisa_data *data)\n{\n"
                                   "    const pisa_data d = *data;\n"
                                   "    for (size_t i = 0; i < d.n; i++)\n"
                                   "        d.out[0][i] = (unsigned __int128)d.in[0][i] * d.in[0][i] >> 61;\n"
                                   "}\nPISA_KERNEL(noise, .inputs = 1, .outputs = 1);\n";

/* `remedy` is NULL if all is well. */
G_GNUC_PRINTF(4, 5)
static void finding(session *s, const char *name, const char *remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *found = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_t *entry = push(s->record, "findings", json_object());
    put_text(entry, "name", name);
    put_text(entry, "found", found);
    put_text(entry, "remedy", remedy);
}

static void examine_cpu(session *s)
{
    g_autofree char *features = get_joined(s->record, "host.features", " ");
    finding(
        s, "CPU",
        cpu_has("avx512dq") ? NULL
        : cpu_has("avx2")
            ? "Without AVX-512, MQX kernels are checked and modelled but not timed. Use mqx256, or --slurm."
            : "Without AVX2, only scalar extensions can be timed. Use another machine, or --slurm.",
        "%s", features);
}

static void examine_programs(session *s)
{
    static const char *const PROGRAMS[][3] = {{"gcc", "--cc gcc", "Install the package gcc."},
                                              {"clang", "--cc clang", "Install the package clang."},
                                              {"g++", "C++ kernels", "Install the package g++."},
                                              {"srun", "--slurm", "Run pisa on a cluster's login node."}};
    for (size_t i = 0; i < G_N_ELEMENTS(PROGRAMS); i++) {
        g_autofree char *path = g_find_program_in_path(PROGRAMS[i][0]);
        g_autofree char *remedy =
            g_strdup_printf("Only %s would need it. %s", PROGRAMS[i][1], PROGRAMS[i][2]);
        finding(s, PROGRAMS[i][0], path ? NULL : remedy, "%s", path ? path : "missing");
    }
}

static bool examine_header(session *s, const char *name, const char *header, const char *remedy,
                           GError **error)
{
    g_autoptr(child) probe =
        child_new(s->options->cc, "-M", "-include", header, "-x", "c", "/dev/null", NULL);
    if (!child_run(probe, error))
        return false;
    finding(s, name, child_succeeded(probe) ? NULL : remedy, child_succeeded(probe) ? "present" : "missing");
    return true;
}

static void examine_model(trial *t, const build_set *set)
{
    session *s = t->session;
    g_autoptr(GError) cause = NULL;
    if (!ports_of_trial(t, set, &cause)) {
        finding(s, "llvm-mca", cause->message, "no port reports");
        return;
    }
    const json_t *ports = get(t->result, "ports");
    finding(s, "llvm-mca",
            get(ports, "stands_in_for")
                ? "It has no model of this core, so trust the timings over it. A later LLVM may have one."
                : NULL,
            "%s, with the %s model for --mcpu %s", get_text(ports, "llvm_mca"), get_text(ports, "model"),
            get_text(ports, "cpu"));
}

/* Projects a kernel without sites, whose true speedup is 1. */
static bool examine_timing(session *s, GError **error)
{
    g_autofree char *path = scratch_path("noise.c");
    g_autoptr(program) p = file_write(path, NOISE_KERNEL, error) ? program_open(s, path, NULL, error) : NULL;
    g_autoptr(build_set) set = p ? build_set_make(p, error) : NULL;
    g_autoptr(GPtrArray) trials = set ? trials_new(set->emulation, error) : NULL;
    trial *t = trials ? trials->pdata[0] : NULL;
    if (!t || !projection_run(t, set, true, error))
        return false;
    if (!trial_alive(t))
        return FAIL(error, STATUS_HOST, "%s", get_text(t->result, "message"));
    const estimate same = estimate_from_json(get(t->result, "speedup.proxy"));
    const json_t *samples = get(t->result, "samples.baseline");
    finding(
        s, "timing",
        fmax(estimate_margin(same), fabs(same.value - 1)) > 0.03
            ? "Stop other work, or give --time more seconds."
            : NULL,
        "a build against itself gives %.3f× ± %.1f%%; the median process is %.1f%% slower than a quiet one",
        same.value, 100 * estimate_margin(same),
        100 * (stats_quantile_of(samples, 0.5) / stats_quiet(samples) - 1));
    examine_model(t, set);
    return true;
}

bool command_doctor(session *s, GError **error)
{
    examine_cpu(s);
    g_autoptr(GError) cause = NULL;
    const bool works = session_load_catalog(s, s->options->isa, &cause) && examine_timing(s, &cause);
    finding(s, "compiler", works ? NULL : cause->message, "%s",
            works ? get_text(s->record, "tools.compiler") : "no kernel can be run");
    session_earn(s, works ? STATUS_DONE : STATUS_HOST);
    examine_programs(s);
    return examine_header(s, "SIMDe", "simde/simde-common.h",
                          "Checking without AVX-512 needs it. Install the package libsimde-dev.", error) &&
           examine_header(s, "GMP", "gmp.h", "pisa bench needs it. Install the package libgmp-dev.", error);
}
