#include "pisa/tree/wrapper.h"
#include "base/support/text.h"
#include "pisa/tree/compile_step.h"
#include "pisa/tree/link_step.h"
#include <errno.h>
#include <unistd.h>

/* A later compilation in another mode must include the header itself. */
static bool note_precompiled(const wrapped *w, GError **error)
{
    g_autoptr(GPtrArray) note = strings_new();
    const char *output = w->call->output ? w->call->output : text_intern("%s.gch", w->call->precompiles);
    g_ptr_array_add(note, g_canonicalize_filename(output, NULL));
    g_ptr_array_add(note, g_canonicalize_filename(w->call->precompiles, NULL));
    const char *name = ledger_reserve(w->ledger, "header", error);
    return name && ledger_write(w->ledger, name, note, error);
}

static bool pass_on(const wrapped *w, char *const *arguments, GError **error)
{
    g_autoptr(child) compiler = child_new(w->compiler, NULL);
    for (char *const *word = arguments; *word; word++)
        child_add(compiler, *word, NULL);
    if (w->call->sources->len > 0 || w->call->precompiles || w->call->preprocesses)
        wrapped_add_headers(w, compiler);
    if (w->call->precompiles) { /* as its users will have */
        wrapped_add_lines(w, compiler->argv);
        if (!note_precompiled(w, error))
            return false;
    }
    g_autoptr(GPtrArray) words = child_words(compiler);
    execvp(words->pdata[0], (char **)words->pdata);
    return FAIL(error, STATUS_HOST, "%s: %s. Install it, or name another compiler with --cc.", w->compiler,
                g_strerror(errno));
}

/* Such as Fortran, in a command that also has C. */
static bool compile_the_rest(const wrapped *w, GError **error)
{
    g_autoptr(child) compiler = child_new(w->compiler, "-c", NULL);
    EACH (char, word, w->call->words)
        if (word)
            child_add(compiler, word, NULL);
    child_add_all(compiler, w->call->dependencies);
    child_add(compiler, "-Wno-unused-command-line-argument", NULL);
    return wrapped_run(w, compiler, error);
}

bool wrapper_run(const char *ledger, bool cxx, char *const *arguments, wrapper_outcome *outcome,
                 GError **error)
{
    g_autoptr(GPtrArray) settings = ledger_read(ledger, "settings");
    g_autoptr(compiler_call) call = compiler_call_parse(arguments);
    if (!settings || settings->len < SETTINGS)
        return FAIL(error, STATUS_INPUT, "%s: no pisa is building there. Unset " LEDGER_VARIABLE ".", ledger);
    const wrapped w = {ledger, settings->pdata[cxx ? SETTING_CXX : SETTING_CC], settings, call, outcome};
    if (call->kind == CALL_OTHER)
        return pass_on(&w, arguments, error);
    EACH_VALUE (call_source, source, call->sources) {
        const char *object = compile_step(&w, source, error);
        if (!object)
            return false;
        g_free(call->words->pdata[source->word]);
        call->words->pdata[source->word] = call->kind == CALL_LINKS ? g_strdup(object) : NULL;
        if (outcome->status != 0)
            return true;
    }
    if (call->kind == CALL_LINKS)
        return link_step(&w, error);
    return !call->has_other_inputs || compile_the_rest(&w, error);
}
