#include "pisa/cli/in_build.h"
#include "pisa/harness/harness.h"
#include "pisa/launcher/launcher.h"
#include "pisa/runner/process.h"
#include "pisa/tree/ledger.h"
#include "pisa/tree/witness.h"
#include "pisa/tree/wrapper.h"
#include <stdio.h>

bool in_build_main(char **argv, int *status)
{
    const char *ledger = g_getenv(LEDGER_VARIABLE), *program = witness_program(&ledger);
    const bool cxx = g_str_has_suffix(argv[0], WRAPPER_FOR_CXX);
    if (!ledger || !(program || cxx || g_str_has_suffix(argv[0], WRAPPER_FOR_C)))
        return false;
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) err = g_string_new(NULL);
    wrapper_outcome outcome = {0, out, err};
    if (program)
        witness_run(ledger, program, argv, &outcome.status, &error);
    else
        wrapper_run(ledger, cxx, argv + 1, &outcome, &error);
    fputs(out->str, stdout);
    fputs(err->str, stderr);
    if (error)
        fprintf(stderr, "pisa: %s\n", error->message);
    *status = error ? error->code : outcome.status;
    return true;
}

int runner_main(const char *request_path)
{
    if (!process_start(request_path))
        return STATUS_HOST;
    if (request.program.start.work)
        launcher_run();
    else
        harness_run();
    return process_finish();
}
