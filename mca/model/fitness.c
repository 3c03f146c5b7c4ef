#include "mca/model/fitness.h"
#include "mca/model/model_choice.h"
#include "base/support/text.h"
#include "base/support/warnings.h"

/* For each set of features, the first line that needs it. */
static GPtrArray *demanding_lines(const GPtrArray *builds)
{
    GPtrArray *lines = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    EACH (code_build, b, builds)
        EACH (region, r, b->regions)
            EACH (code_line, line, r->path.lines)
                if (*line->facts.needs && g_hash_table_add(seen, (void *)line->facts.needs))
                    g_ptr_array_add(lines, line);
    return lines;
}

const char *builds_need(const GPtrArray *builds)
{
    g_autoptr(GPtrArray) lines = demanding_lines(builds);
    g_autoptr(GPtrArray) all = strings_new();
    EACH (code_line, line, lines) {
        g_autoptr(GPtrArray) features = strings_split(line->facts.needs, " ");
        EACH (char, feature, features)
            strings_add_once(all, feature);
    }
    return strings_join(all, " ");
}

bool fitness_check(const llvm_tools *tools, const char *cpu, const GPtrArray *builds, GArray *warnings,
                   GError **error)
{
    const char *needs = builds_need(builds);
    if (*needs && !model_promised_core(cpu))
        WARN(warnings, WARN_UNKNOWN_CPU, FACT(cpu, cpu), FACT(features, needs));
    g_autoptr(GPtrArray) lines = demanding_lines(builds);
    g_autoptr(GPtrArray) features = strings_new();
    g_autoptr(GPtrArray) lacks = strings_new();
    const char *hint = "";
    EACH (code_line, line, lines) {
        const char *missing = model_first_missing(cpu, line->facts.needs);
        if (!missing || strings_have(features, missing))
            continue;
        strings_add(features, missing);
        strings_addf(lacks, "%s (for %s)", missing, line_mnemonic(line));
        if (model_has_vex_form(cpu, missing) && line->facts.vector_bits < 512)
            hint = " Or write {vex} before the instruction, for the form that this CPU has.";
    }
    return lacks->len == 0 || FAIL(error, STATUS_INPUT, "the CPU '%s' lacks %s. %s%s", cpu,
                                   strings_in_words(lacks), model_remedy(tools, cpu, needs), hint);
}
