#include "mca/model/model_choice.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "base/x86/host/hybrid.h"

const char *model_remedy(const llvm_tools *tools, const char *cpu, const char *needs)
{
    enum { MOST_NAMED = 12 };
    g_autoptr(GPtrArray) candidates = strings_split(MODELS_OF_LAST_RESORT, " ");
    strings_extend(candidates, tools->cpus);
    g_autoptr(GPtrArray) able = strings_new();
    EACH (char, name, candidates)
        if (able->len < MOST_NAMED && strings_have(tools->cpus, name) && model_is_usual_name(name) &&
            !model_first_missing(name, needs) && !g_str_equal(name, cpu))
            strings_add_once(able, name);
    if (able->len == 0)
        return text_intern("No CPU that llvm-mca %s knows has all of %s. Model less with --function, or "
                           "name a later version with --llvm-mca.",
                           tools->version, needs);
    return text_intern("Give --mcpu a CPU that has them, such as: %s.", strings_join(able, ", "));
}

const char *model_choose(const llvm_tools *tools, const char *wanted, const char *needs, GError **error)
{
    if (!wanted || g_str_equal(wanted, "native")) {
        g_autofree char *names =
            g_strconcat(tools->host, " ", cpu_identify().models, " " MODELS_OF_LAST_RESORT, NULL);
        g_autoptr(GPtrArray) candidates = strings_split(names, " ");
        const char *first = NULL;
        EACH (char, name, candidates) {
            if (!strings_have(tools->cpus, name))
                continue;
            if (!model_first_missing(name, needs))
                return text_keep(name);
            first = first ? first : text_keep(name);
        }
        return first ? first : tools->cpus->pdata[0];
    }
    if (strings_have(tools->cpus, wanted))
        return wanted;
    return FAIL_NULL(error, STATUS_INPUT, "--mcpu: llvm-mca %s has no model '%s'. %s", tools->version, wanted,
                     text_suggest(wanted, tools->cpus));
}

bool model_is_hosts(const llvm_tools *tools, const char *cpu)
{
    return g_str_equal(cpu, tools->host) || text_among(cpu, cpu_identify().models);
}

/* An LLVM that is older than the CPU gives it the name of an older one, so here the table comes first. */
const char *model_hosts_core(const llvm_tools *tools)
{
    const char *core = cpu_identify().core ? cpu_identify().core : model_promised_core(tools->host);
    return hybrid_core_name(core ? core : "this CPU", hybrid_kind_here());
}
