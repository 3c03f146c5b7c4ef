#include "pisa/studies/sequence_checks.h"
#include "base/support/text.h"
#include "pisa/engine/check.h"
#include "pisa/engine/describe.h"
#include "pisa/studies/instruction_checks.h"
#include "pisa/toolchain/make.h"
#include <inttypes.h>

static const char *other_account(const instruction *proposed, const mismatch *found)
{
    if (!g_str_equal(found->build, entrant_name(ENTRANT_OWN_BASELINE)))
        return "baseline";
    return proposed->lane.text ? "lane" : proposed->emulate.text ? "emulate" : "first sequence";
}

static bool refuse(const sequence_check *check, const result *r, GError **error)
{
    const mismatch *found = r->mismatch;
    const char *path = check->proposed->extension->path;
    if (!found)
        return FAIL(error, STATUS_INPUT, "%s:%d: the sequence cannot be checked: %s", path, check->line,
                    r->message);
    g_autoptr(GPtrArray) inputs = strings_new();
    const shown_word *wrong = NULL;
    for (const shown_word *word = found->words; word < found->words + found->word_count; word++)
        if (word->input && word->index == found->index)
            strings_addf(inputs, "%#" PRIx64, word->expected);
        else if (!word->input && word->expected != word->found && !wrong)
            wrong = word;
    const char *example = wrong ? text_intern(": from %s, one gives %#" PRIx64 " and the other %#" PRIx64,
                                              strings_in_words(inputs), wrong->expected, wrong->found)
                                : "";
    return FAIL(error, STATUS_INPUT,
                "%s:%d: this sequence of %s disagrees with its %s%s. Correct the one that is wrong.", path,
                check->line, check->proposed->mnemonic, other_account(check->proposed, found), example);
}

static bool check_extension(const session *s, const description *extension, GError **error)
{
    g_autoptr(GArray) checks = VALUES_NEW(sequence_check);
    g_autofree char *source = sequence_checks_source(extension, checks);
    if (checks->len == 0)
        return true;
    g_autoptr(program) p = session_own_program(s, source, error);
    if (!p || p->missing)
        return p != NULL;
    g_autoptr(GPtrArray) list = build_list_new();
    const build *emulation = build_add(list, p, MODE_EMULATE, p->features);
    const build *baseline = build_add(list, p, MODE_BASELINE, p->features);
    g_autoptr(GArray) no_sizes = VALUES_NEW(size_t);
    g_autoptr(GPtrArray) trials =
        builds_make(list, error) ? trials_of_program(&s->options->engine, emulation, no_sizes, error) : NULL;
    for (unsigned i = 0; trials && i < trials->len; i++) {
        trial *t = trials->pdata[i];
        g_autoptr(GPtrArray) contenders = contenders_new();
        contenders_add(contenders, ENTRANT_OWN_BASELINE, baseline);
        contenders_add(contenders, ENTRANT_BASELINE, baseline);
        if (!trial_check(t, contenders, error) ||
            (!trial_alive(t) && !refuse(&g_array_index(checks, sequence_check, i), t->result, error)))
            return false;
    }
    return trials != NULL;
}

bool sequences_check(const session *s, const GPtrArray *extensions, GError **error)
{
    toolchain_options options = *s->tools->options;
    toolchain tools = *s->tools;
    g_autoptr(GPtrArray) none = strings_new();
    options.functions = options.arguments = none;
    options.features = NULL;
    tools.options = &options;
    session own = *s;
    own.tools = &tools;
    EACH (description, extension, extensions)
        if (!check_extension(&own, extension, error))
            return false;
    return true;
}
