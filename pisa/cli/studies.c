/* The commands that only hand their options to a study. */
#include "mca/model/model_choice.h"
#include "pisa/cli/commands.h"
#include "pisa/serialiser/serialise.h"
#include "pisa/studies/studies.h"
#include "pisa/studies/doctor.h"
#include "pisa/studies/explore/explore.h"
#include "pisa/toolchain/sources.h"

bool command_project(invocation *call, GError **error)
{
    return study_projection(call->session, error);
}

bool command_suggest(invocation *call, GError **error)
{
    g_auto(suggestion_report) report = {0};
    if (study_suggestions(call->session, &call->options->suggest, &report, error))
        call->record = serialise_suggestions(session_conclude(call->session), &report);
    return call->record != NULL;
}

bool command_mca(invocation *call, GError **error)
{
    const settings *options = call->options;
    const char *path = options->study.files->pdata[0];
    const llvm_tools *tools = modeller_tools(&call->session->modeller, error);
    if (!tools || !model_choose(tools, options->study.model.mcpu, "", error))
        return false;
    const GPtrArray *functions = options->study.toolchain.functions;
    if (options->study.tree.build || (!image_has_magic(path) && is_source_file(path)))
        return study_kernel_ports(call->session, error);
    return study_listing(call->session, path, functions->len ? functions->pdata[functions->len - 1] : NULL,
                         error);
}

bool command_validate(invocation *call, GError **error)
{
    g_auto(validation_report) report = {0};
    if (study_validation(call->session, &call->options->validation, &report, error))
        call->record = serialise_validation(session_conclude(call->session), &report);
    return call->record != NULL;
}

bool command_bench(invocation *call, GError **error)
{
    g_autoptr(GArray) tables = VALUES_NEW(bench_table);
    if (study_bench(call->session, tables, error))
        call->record = serialise_tables(session_conclude(call->session), tables);
    return call->record != NULL;
}

bool command_explore(invocation *call, GError **error)
{
    g_autoptr(GArray) studies = VALUES_NEW(study);
    if (study_designs(call->session, &call->options->explore, studies, error))
        call->record = serialise_studies(session_conclude(call->session), studies);
    return call->record != NULL;
}

bool command_doctor(invocation *call, GError **error)
{
    g_autoptr(GArray) findings = VALUES_NEW(finding);
    if (study_host(call->session, findings, error))
        call->record = serialise_findings(session_conclude(call->session), findings);
    return call->record != NULL;
}
