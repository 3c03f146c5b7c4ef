#include "pisa/cli/in_build.h"
#include "pisa/cli/output.h"
#include "pisa/cli/slurm.h"
#include "pisa/runner/protocol.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/system/interrupt.h"
#include "base/support/limits.h"
#include "base/support/progress.h"
#include "base/support/text.h"
#include "base/x86/host/hybrid.h"
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>

enum {
    MEASURES = TAKES_SLURM | TAKES_BUILD | TAKES_SEED | TAKES_KERNEL | TAKES_TIMING | TAKES_RECORD,
    PROJECTS = MEASURES | TAKES_PROGRAM | TAKES_ISA | TAKES_FEATURES | TAKES_VALUES
};

static const struct {
    command_syntax syntax;
    command *run;
} COMMANDS[] = {
    {{"project", "FILE... [-- COMPILER ARGS]",
      "Check a kernel, or a tree with --build, and project its speedup", PROJECTS | TAKES_MODEL, 1,
      G_MAXUINT},
     command_project},
    {{"suggest", "FILE... [-- COMPILER ARGS]",
      "Find the instructions that a program lacks, and project the best",
      MEASURES | TAKES_PROGRAM | TAKES_ISA | TAKES_VALUES | TAKES_GROUPS, 1, G_MAXUINT},
     command_suggest},
    {{"study", "FILE [-- COMPILER ARGS]", "Project many workloads with many sets of features, in one table",
      (MEASURES & ~TAKES_KERNEL) | TAKES_ISA | TAKES_VALUES | TAKES_WORKLOADS, 1, 1},
     command_study},
    {{"mca", "FILE [-- COMPILER ARGS]", "Show port pressure for a kernel, assembly or an ELF file",
      PROJECTS | TAKES_MODEL | TAKES_LISTING, 1, 1},
     command_mca},
    {{"validate", "[FILE] [-- COMPILER ARGS]", "Measure the method's error against real instructions",
      MEASURES | TAKES_ISA | TAKES_PAIRS | TAKES_PROGRAM | TAKES_VALUES, 0, 1},
     command_validate},
    {{"bench", "[-- COMPILER ARGS]", "Time the bundled kernels on every back end, beside GMP", MEASURES, 0,
      0},
     command_bench},
    {{"explore", "FILE [-- COMPILER ARGS]", "Rank the subsets of the features, or map speedup over designs",
      PROJECTS | TAKES_DESIGNS, 1, 1},
     command_explore},
    {{"sol", "RESULT.json", "Scale a stored result to a whole target CPU: an upper bound",
      TAKES_TARGET_MACHINE | TAKES_RECORD, 1, 1},
     command_sol},
    {{"report", "RESULT.json...", "Render stored results, side by side", TAKES_FORMAT | TAKES_RECORD, 1,
      G_MAXUINT},
     command_report},
    {{"isa", "[FILE]", "List, check and measure an extension, or print its header",
      TAKES_SLURM | TAKES_HEADER | TAKES_ISA | TAKES_BUILD | TAKES_TIMING | TAKES_MODEL | TAKES_SEED |
          TAKES_RECORD,
      0, 1},
     command_isa},
    {{"init", "[DIR]", "Write a starter kernel and description", TAKES_EXAMPLE, 0, 1}, command_init},
    {{"doctor", "", "Say what this host can do, and whether to trust the method on it",
      TAKES_BUILD | TAKES_MODEL | TAKES_TIMING | TAKES_RECORD | TAKES_SLURM, 0, 0},
     command_doctor},
};

static void print_usage(FILE *to)
{
    fputs("pisa: if this instruction existed, how much faster would my code run?\n\n"
          "Usage: pisa COMMAND [OPTION...]\n\n",
          to);
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        fprintf(to, "  %-9s %s\n", COMMANDS[i].syntax.name, COMMANDS[i].syntax.summary);
    fputs("\n'pisa COMMAND --help' lists a command's options, and 'pisa --version' gives the version.\n"
          "Exit status: 0 done; 1 a kernel is wrong or cannot be projected; 2 bad usage or input;\n"
          "3 the host lacks a tool, a CPU feature, a fence or disk space.\n",
          to);
}

static bool run_command(size_t index, char **argv, exit_status *status, GError **error)
{
    g_autofree char *help = NULL;
    g_autoptr(settings) options = settings_parse(&COMMANDS[index].syntax, argv, &help, error);
    if (!options)
        return false;
    if (help)
        return output_print(help, error);
    if (!cpu_check_disabled(error) || (options->output && !directory_prepare(options->output, error)) ||
        !scratch_open(error))
        return false;
    g_autoptr(session) s = session_new(
        &options->study, outcome_new(options->command, options->arguments, options->study.engine.seed));
    g_autoptr(GPtrArray) unfinished = strings_new();
    invocation call = {options, s, .unfinished = unfinished};
    command *run =
        options->partitions && COMMANDS[index].run != command_study ? slurm_run : COMMANDS[index].run;
    progress_listen(output_progress);
    if (!options->no_cache)
        cache_open(cache_usual_folder());
    bool done = run(&call, error);
    if (!options->no_cache)
        cache_trim(LIMIT_CACHE_BYTES);
    output_progress(NULL);
    done = done && output_deliver(&call, error);
    *status = outcome_status(s->outcome);
    g_free(call.plain_output);
    g_clear_pointer(&call.record, stored_free);
    return done;
}

static bool dispatch(char **argv, exit_status *status, GError **error)
{
    g_autoptr(GPtrArray) names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (g_str_equal(argv[1], COMMANDS[i].syntax.name))
            return run_command(i, argv, status, error);
        strings_add(names, COMMANDS[i].syntax.name);
    }
    return FAIL(error, STATUS_INPUT, "unknown command '%s'. %s", argv[1], text_suggest(argv[1], names));
}

/* So that a shell sees what happened. A reader that has closed its pipe wants no more text. */
static void end_by_signal(int number)
{
    g_autoptr(GError) error = NULL;
    if (number != SIGPIPE && !interrupt_check(&error))
        fprintf(stderr, "pisa: %s\n", error->message);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(number, SIG_DFL);
    raise(number);
}

int main(int argc, char **argv)
{
    int status_in_build;
    if (argc > 0 && in_build_main(argv, &status_in_build))
        return status_in_build;
    if (argc == 3 && g_str_equal(argv[1], RUNNER_FLAG))
        return runner_main(argv[2]);
    if (argc < 2 || text_among(argv[1], "--help -h help")) {
        print_usage(argc < 2 ? stderr : stdout);
        return argc < 2 ? STATUS_INPUT : STATUS_DONE;
    }
    if (g_str_equal(argv[1], "--version")) {
        puts("pisa " PISA_VERSION);
        return STATUS_DONE;
    }

    interrupts_catch();
    hybrid_keep_to_one_kind();
    exit_status status = STATUS_DONE;
    g_autoptr(GError) error = NULL;
    const bool done = dispatch(argv, &status, &error);
    scratch_close();
    if (interrupt_caught())
        end_by_signal(interrupt_caught());
    if (done)
        return (int)status;
    fprintf(stderr, "pisa: %s\n", error->message);
    return error->code;
}
