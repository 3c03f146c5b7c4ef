/* The commands that only hand their options to a study. */
#include "mca/model/model_choice.h"
#include "pisa/cli/commands.h"
#include "pisa/studies/bench.h"
#include "pisa/studies/doctor.h"
#include "pisa/studies/explore/explore.h"
#include "pisa/studies/listing.h"
#include "pisa/studies/project.h"
#include "pisa/toolchain/sources.h"

bool command_project(invocation *call, GError **error)
{
    return study_projection(call->session, error);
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
    return study_validation(call->session, &call->options->validation, error);
}

bool command_bench(invocation *call, GError **error)
{
    return study_bench(call->session, error);
}

bool command_explore(invocation *call, GError **error)
{
    return study_designs(call->session, &call->options->explore, error);
}

bool command_doctor(invocation *call, GError **error)
{
    return study_host(call->session, error);
}
