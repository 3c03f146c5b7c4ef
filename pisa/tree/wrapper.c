#include "pisa/tree/wrapper.h"
#include "pisa/toolchain/compile_cache.h"
#include "pisa/tree/compiler_call.h"
#include "pisa/tree/ledger.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <errno.h>
#include <unistd.h>

typedef struct {
    const char *ledger, *compiler;
    const GPtrArray *settings;
    const compiler_call *call;
    wrapper_outcome *outcome;
} wrapper;

static void add_include_flags(const wrapper *w, child *compiler)
{
    child_add(compiler, "-I", w->settings->pdata[SETTING_HEADERS], "-I", w->settings->pdata[SETTING_INCLUDE],
              NULL);
}

static void take_outcome(const wrapper *w, const child *tool)
{
    g_string_append(g_string_append(w->outcome->said, tool->out->str), tool->err->str);
    if (!child_succeeded(tool))
        w->outcome->status = tool->end == CHILD_EXITED ? tool->code : 1;
}

static bool write_note(const wrapper *w, const char *name, const GPtrArray *command, const char *source,
                       GError **error)
{
    g_autoptr(GPtrArray) note = strings_new();
    g_ptr_array_add(note, g_get_current_dir());
    strings_extend(note, command);
    if (source)
        strings_add(note, source);
    return ledger_write(w->ledger, name, note, error);
}

/* "a.o" for "dir/a.c" or "dir/a", where the folder is not kept. */
static const char *with_suffix(const char *path, bool keeps_folder, const char *suffix)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path, *dot = strrchr(name, '.');
    const char *start = keeps_folder ? path : name;
    return text_intern("%.*s%s", (int)((dot ? dot : name + strlen(name)) - start), start, suffix);
}

static bool has_option(const GPtrArray *words, const char *option)
{
    EACH (char, word, words)
        if (g_str_has_prefix(word, option))
            return true;
    return false;
}

/* The compiler would name the dependency file and its target after the assembly. */
static void add_dependency_flags(const wrapper *w, child *compiler, const char *object)
{
    const GPtrArray *given = w->call->dependencies;
    child_add_all(compiler, given);
    if (!strings_have(given, "-MD") && !strings_have(given, "-MMD") && !has_option(given, "-Wp,"))
        return;
    if (!has_option(given, "-MF") && !has_option(given, "-Wp,"))
        child_add(compiler, "-MF", with_suffix(object, true, ".d"), NULL);
    if (!has_option(given, "-MT") && !has_option(given, "-MQ"))
        child_add(compiler, "-MQ", object, NULL);
}

static bool assemble(const wrapper *w, const char *name, const char *object, GError **error)
{
    const char *marked = ledger_path(w->ledger, text_intern("%s.marked.s", name));
    g_autoptr(GString) text =
        bytes_load(ledger_path(w->ledger, text_intern("%s.s", name)), LIMIT_TOOL_OUTPUT_BYTES, error);
    if (!text || !file_write(marked, g_string_append(text, ledger_mark(UNITS_SECTION, name))->str, error))
        return false;
    g_autoptr(child) assembler = child_new(w->compiler, "-c", marked, "-o", object, NULL);
    EACH (char, flag, w->call->flags)
        if (g_str_has_prefix(flag, "-Wa,") || g_str_has_suffix(flag, "integrated-as"))
            child_add(assembler, flag, NULL);
    if (!child_run(assembler, error))
        return false;
    take_outcome(w, assembler);
    unlink(marked);
    return true;
}

/* Gives the object's path. One that is only linked at once goes in the ledger. */
static const char *compile(const wrapper *w, const char *source, GError **error)
{
    const char *name = ledger_reserve(w->ledger, "unit", error);
    if (!name)
        return NULL;
    const char *target = w->call->output ? w->call->output : with_suffix(source, false, ".o");
    const char *object =
        w->call->kind == CALL_LINKS ? ledger_path(w->ledger, text_intern("%s.o", name)) : target;
    g_autoptr(GPtrArray) compilers = child_list_new();
    child *compiler = child_new(w->compiler, NULL);
    g_ptr_array_add(compilers, compiler);
    child_add_all(compiler, w->call->flags);
    for (unsigned i = SETTINGS; i < w->settings->len; i++)
        child_add(compiler, w->settings->pdata[i], NULL);
    if (!write_note(w, name, compiler->argv, source, error))
        return NULL;
    add_include_flags(w, compiler);
    add_dependency_flags(w, compiler, target);
    child_add(compiler, "-S", source, "-o", ledger_path(w->ledger, text_intern("%s.s", name)), NULL);
    const char *identity = w->settings->pdata[SETTING_CACHE];
    if (*identity)
        cache_open(w->settings->pdata[SETTING_CACHE_FOLDER]);
    if (!compile_cache_run(compilers, *identity ? identity : NULL, w->settings->pdata[SETTING_SCRATCH],
                           error))
        return NULL;
    take_outcome(w, compiler);
    return !child_succeeded(compiler) || assemble(w, name, object, error) ? object : NULL;
}

static bool run_linker(const wrapper *w, GError **error)
{
    const char *name = ledger_reserve(w->ledger, "link", error);
    const char *mark = name ? ledger_path(w->ledger, text_intern("%s.s", name)) : NULL;
    g_autoptr(child) linker = child_new(w->compiler, NULL);
    child_add_all(linker, w->call->words);
    if (!name || !write_note(w, name, linker->argv, NULL, error) ||
        !file_write(mark, ledger_mark(LINK_SECTION, name), error))
        return false;
    child_add(linker, "-x", "none", mark, "-o", w->call->output ? w->call->output : "a.out", NULL);
    if (!child_run(linker, error))
        return false;
    take_outcome(w, linker);
    return true;
}

/* Such a header would keep the intrinsics of one build in all the others. */
static bool check_precompiled(const wrapper *w, GError **error)
{
    g_autoptr(child) lister = child_new(w->compiler, "-M", NULL);
    for (unsigned i = 0; i < w->call->words->len; i++) {
        const char *word = w->call->words->pdata[i];
        if (g_str_equal(word, "-Xclang") && i + 1 < w->call->words->len &&
            g_str_equal(w->call->words->pdata[i + 1], "-emit-pch"))
            i++;
        else
            child_add(lister, word, NULL);
    }
    add_include_flags(w, lister);
    if (!child_run(lister, error))
        return false;
    return !strstr(lister->out->str, w->settings->pdata[SETTING_HEADERS]) ||
           FAIL(error, STATUS_INPUT,
                "%s: a precompiled header includes an extension's. Include that in the source files instead.",
                w->call->output ? w->call->output : "the build");
}

static bool pass_on(const wrapper *w, char *const *arguments, GError **error)
{
    g_autoptr(child) compiler = child_new(w->compiler, NULL);
    for (char *const *word = arguments; *word; word++)
        child_add(compiler, *word, NULL);
    if (w->call->sources->len > 0 || w->call->output)
        add_include_flags(w, compiler);
    if (w->call->precompiles && !check_precompiled(w, error))
        return false;
    for (unsigned i = SETTINGS; w->call->precompiles && i < w->settings->len;
         i++) /* as its users will have */
        child_add(compiler, w->settings->pdata[i], NULL);
    g_autoptr(GPtrArray) words = child_words(compiler);
    execvp(words->pdata[0], (char **)words->pdata);
    return FAIL(error, STATUS_HOST, "%s: %s. Install it, or name another compiler with --cc.", w->compiler,
                g_strerror(errno));
}

bool wrapper_run(const char *ledger, bool cxx, char *const *arguments, wrapper_outcome *outcome,
                 GError **error)
{
    g_autoptr(GPtrArray) settings = ledger_read(ledger, "settings");
    g_autoptr(compiler_call) call = compiler_call_parse(arguments);
    if (!settings || settings->len < SETTINGS)
        return FAIL(error, STATUS_INPUT, "%s: no pisa is building there. Unset " LEDGER_VARIABLE ".", ledger);
    const wrapper w = {ledger, settings->pdata[cxx ? SETTING_CXX : SETTING_CC], settings, call, outcome};
    if (call->kind == CALL_OTHER)
        return pass_on(&w, arguments, error);
    EACH_VALUE (unsigned, index, call->sources) {
        const char *object = compile(&w, call->words->pdata[*index], error);
        if (!object)
            return false;
        g_free(call->words->pdata[*index]);
        call->words->pdata[*index] = g_strdup(object);
    }
    return call->kind == CALL_COMPILES || outcome->status != 0 || run_linker(&w, error);
}
