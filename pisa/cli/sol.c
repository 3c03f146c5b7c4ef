#include "pisa/cli/commands.h"
#include "base/support/text.h"
#include <math.h>

/* The paper's two targets, at their all-core clocks. */
static const struct {
    const char *name;
    double cores, ghz;
} PRESETS[] = {{"xeon-6980p", 128, 3.2}, {"epyc-9965", 192, 3.35}};

/* --cores and --ghz override the preset's. */
static bool complete_target(scale_options *target, GError **error)
{
    g_autoptr(GPtrArray) names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(PRESETS); i++) {
        strings_add(names, PRESETS[i].name);
        if (g_strcmp0(target->preset, PRESETS[i].name) == 0) {
            target->cores = target->cores > 0 ? target->cores : PRESETS[i].cores;
            target->ghz = target->ghz > 0 ? target->ghz : PRESETS[i].ghz;
        }
    }
    const char *hint = text_suggest(target->preset ? target->preset : "", names);
    if (target->preset && !strings_have(names, target->preset))
        return FAIL(error, STATUS_INPUT, "--preset: there is no '%s'. %s", target->preset, hint);
    if (target->cores < 1 || target->cores != floor(target->cores) || target->ghz <= 0)
        return FAIL(error, STATUS_INPUT,
                    "the target is missing. Give a whole number of --cores and --ghz, or a --preset. %s",
                    hint);
    if (target->ghz > 20 || target->measured_ghz > 20)
        return FAIL(error, STATUS_INPUT, "a clock is over 20 GHz. Give it in GHz, such as 3.2.");
    if (target->efficiency > 1)
        return FAIL(error, STATUS_INPUT, "--efficiency: %g is over 1. Give a fraction, such as 0.8.",
                    target->efficiency);
    return true;
}

bool command_sol(invocation *call, GError **error)
{
    const char *path = call->options->study.files->pdata[0];
    scale_options target = call->options->scale;
    if (!complete_target(&target, error))
        return false;
    g_autoptr(stored_record) source = stored_load(path, error);
    call->record = source ? scale_record(source, path, &target, call->options->arguments, error) : NULL;
    return call->record != NULL;
}
