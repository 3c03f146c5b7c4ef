#include "pisa/tree/compile_step.h"
#include "base/binary/image.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/toolchain/compile_cache.h"
#include "pisa/toolchain/marks.h"
#include "pisa/toolchain/recipe.h"
#include "pisa/toolchain/sources.h"
#include "pisa/tree/assembly_step.h"
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    const wrapped *wrapper;
    const char *source, *target; /* as the build knows it */
    const char *object, *temporary;
    GPtrArray *flags; /* the build's own, with what they would imply in its own command */
} step;

/* "a.o" for "dir/a.c" or "dir/a", where the folder is not kept. */
static const char *with_suffix(const char *path, bool keeps_folder, const char *suffix)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path, *dot = strrchr(name, '.');
    const char *start = keeps_folder ? path : name;
    return text_intern("%.*s%s", (int)((dot ? dot : name + strlen(name)) - start), start, suffix);
}

/* The last flag that matches, or NULL. */
static const char *last_flag(const GPtrArray *words, const char *pattern)
{
    for (unsigned i = words->len; i-- > 0;)
        if (pattern_matches(pattern, words->pdata[i]))
            return words->pdata[i];
    return NULL;
}

/* The compiler would name the dependency file and its target after the assembly. */
static void add_dependency_flags(const step *s, child *compiler)
{
    const GPtrArray *given = s->wrapper->call->dependencies;
    child_add_all(compiler, given);
    if (!last_flag(given, "^-(MM?D$|Wp,)"))
        return;
    if (!last_flag(given, "^-(MF|Wp,)"))
        child_add(compiler, "-MF", with_suffix(s->target, true, ".d"), NULL);
    if (!last_flag(given, "^-M[TQ]"))
        child_add(compiler, "-MQ", s->target, NULL);
}

/* And gcc would so name a profile, and its other files. */
static void add_names_of_other_files(const step *s)
{
    const compiler_call *call = s->wrapper->call;
    if (*wrapped_setting(s->wrapper, SETTING_IS_CLANG) || last_flag(s->flags, "^-dumpbase$") ||
        !last_flag(s->flags,
                   "^-(fprofile|fbranch-probabilities|ftest-coverage|-coverage|fstack-usage|fdump)"))
        return;
    const char *stem = with_suffix(s->source, false, ""), *base = with_suffix(s->target, true, "");
    const char *output = call->output ? call->output : "a";
    if (call->kind == CALL_LINKS)
        base = call->sources->len == 1 && g_str_equal(with_suffix(output, false, ""), stem)
                   ? output
                   : text_intern("%s-%s", output, stem);
    const char *words[] = {"-dumpbase", text_intern("%s.c", base), "-dumpbase-ext", ".c"};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        strings_add(s->flags, words[i]);
}

static child *compiler_for(const step *s)
{
    child *compiler = wrapped_compiler(s->wrapper);
    child_add_all(compiler, s->flags);
    wrapped_add_headers(s->wrapper, compiler);
    return compiler;
}

/* `stage` is -S or -c. */
static bool compile(const step *s, const char *stage, const char *output, GError **error)
{
    const wrapped *w = s->wrapper;
    g_autoptr(GPtrArray) compilers = child_list_new();
    child *compiler = compiler_for(s);
    g_ptr_array_add(compilers, compiler);
    add_dependency_flags(s, compiler);
    child_add(compiler, stage, s->source, "-o", output, NULL);
    const char *identity = wrapped_setting(w, SETTING_CACHE);
    if (*identity)
        cache_open(wrapped_setting(w, SETTING_CACHE_FOLDER));
    if (!compile_cache_run(compilers, *identity ? identity : NULL, wrapped_setting(w, SETTING_SCRATCH),
                           error))
        return false;
    wrapped_take(w, compiler);
    return true;
}

static bool note_unit(const step *s, const char *name, const GPtrArray *extensions, GError **error)
{
    const char *ledger = s->wrapper->ledger;
    const char *kept = ledger_keep_file(ledger, s->object, error);
    g_autoptr(GString) text =
        extensions->len > 0 ? bytes_load(s->source, LIMIT_TOOL_OUTPUT_BYTES, NULL) : NULL;
    if (kept && text &&
        !file_write_bytes(ledger_path(ledger, text_intern("%s.source", name)), text->str, text->len, error))
        return false;
    g_autoptr(GPtrArray) note = strings_new();
    g_ptr_array_add(note, g_get_current_dir());
    strings_add(note, s->source);
    strings_add(note, s->wrapper->compiler);
    strings_extend(note, s->flags);
    return kept && ledger_write(ledger, name, note, error) && ledger_write_environment(ledger, name, error) &&
           ledger_write(ledger, text_intern("%s.extensions", name), extensions, error) &&
           ledger_write_word(ledger, text_intern("%s.object", name), kept, error) &&
           ledger_write_word(ledger, text_intern("%s.unit", kept), name, error);
}

static const char *name_for(const GString *made)
{
    g_autofree char *digest =
        g_compute_checksum_for_data(G_CHECKSUM_SHA1, (const guchar *)made->str, made->len);
    return text_intern("unit-%s", digest);
}

/* Its object holds no code yet, and only the preprocessor shows its headers. */
static bool compile_for_the_link(const step *s, GError **error)
{
    if (!compile(s, "-c", s->temporary, error))
        return false;
    if (s->wrapper->outcome->status != 0)
        return true;
    g_autoptr(GString) object = bytes_load(s->temporary, LIMIT_ELF_BYTES, error);
    g_autoptr(child) preprocessor = compiler_for(s);
    child_add(preprocessor, "-E", "-P", s->source, NULL);
    if (!object || !child_run(preprocessor, error))
        return false;
    if (!g_file_set_contents_full(s->object, object->str, (gssize)object->len, G_FILE_SET_CONTENTS_NONE, 0666,
                                  NULL))
        return file_write_failed(s->object, errno, error);
    g_autoptr(GPtrArray) extensions = strings_new();
    extensions_in_preprocessed(preprocessor->out->str, extensions);
    return !g_file_test(s->object, G_FILE_TEST_IS_REGULAR) ||
           note_unit(s, name_for(object), extensions, error);
}

static child *assembler_for(const step *s, const char *assembly, const char *object)
{
    child *assembler = child_new(s->wrapper->compiler, "-c", "-x", "assembler", assembly, "-o", object, NULL);
    recorded_add_assembler_flags(s->flags, assembler);
    return assembler;
}

/* With `native_code`, the build has its object already, and this one counts only if it has the same code.
 * `extensions` gets those whose marks are in the text. */
static bool assemble_and_note(const step *s, GString *text, const char *native_code, GPtrArray *extensions,
                              GError **error)
{
    const wrapped *w = s->wrapper;
    const char *assembly = text_intern("%s.s", s->temporary), *name = name_for(text);
    if (!file_write(ledger_path(w->ledger, text_intern("%s.s", name)), text->str, error) ||
        !file_write(assembly, g_string_append(text, ledger_mark(name))->str, error))
        return false;
    g_autoptr(child) assembler = assembler_for(s, assembly, native_code ? s->temporary : s->object);
    marks_in_file(assembly, extensions);
    if (!wrapped_run(w, assembler, error))
        return false;
    unlink(assembly);
    if (w->outcome->status != 0 || (native_code && native_code != image_code_digest(s->temporary)))
        return true;
    if (native_code && rename(s->temporary, s->object) != 0)
        return file_write_failed(s->object, errno, error);
    return !g_file_test(s->object, G_FILE_TEST_IS_REGULAR) || note_unit(s, name, extensions, error);
}

static bool compile_through_assembly(const step *s, const char *native_code, GError **error)
{
    const char *assembly = text_intern("%s.s", s->temporary);
    if (!compile(s, "-S", assembly, error))
        return false;
    if (s->wrapper->outcome->status != 0)
        return true;
    g_autoptr(GString) text = bytes_load(assembly, LIMIT_TOOL_OUTPUT_BYTES, error);
    g_autoptr(GPtrArray) extensions = strings_new();
    return text && assemble_and_note(s, text, native_code, extensions, error);
}

/* Makes the object as the build would have. `native_code` gets its digest, or NULL if that fails. */
static bool compile_as_it_is(const step *s, const char **native_code, GError **error)
{
    g_autoptr(child) compiler = compiler_for(s);
    add_dependency_flags(s, compiler);
    child_add(compiler, "-c", s->source, "-o", s->object, NULL);
    if (!wrapped_run(s->wrapper, compiler, error))
        return false;
    *native_code = child_succeeded(compiler) ? image_code_digest(s->object) : NULL;
    return true;
}

typedef struct {
    wrapper_outcome outcome;
    wrapped wrapper;
    step step;
} quiet_step;

/* The same step, to be taken a second time without the build hearing of it. It lives in `room`. */
static const step *quietly(const step *s, GString *unheard, quiet_step *room)
{
    *room = (quiet_step){{0, unheard, unheard}, *s->wrapper, *s};
    room->wrapper.outcome = &room->outcome;
    room->step.wrapper = &room->wrapper;
    return &room->step;
}

/* A file without proposed mnemonics stays as it is, unless its flat text is the same code. */
static bool take_assembly(const step *s, const char *language, GError **error)
{
    g_autoptr(child) compiler = compiler_for(s);
    g_autoptr(child) assembler = child_new(s->wrapper->compiler, NULL);
    add_dependency_flags(s, compiler);
    recorded_add_assembler_flags(s->flags, assembler);
    g_autofree char *flat = NULL;
    g_autoptr(GPtrArray) extensions = strings_new();
    if (!assembly_step_flatten(
            &(assembly_step){s->wrapper, s->source, language, compiler, assembler, s->temporary}, &flat,
            extensions, error))
        return false;
    g_autoptr(GString) text = g_string_new(flat);
    EACH (char, name, extensions)
        marks_add(text, name);
    if (extensions->len > 0)
        return assemble_and_note(s, text, NULL, extensions, error);
    const char *native_code;
    if (!compile_as_it_is(s, &native_code, error))
        return false;
    g_autoptr(GString) unheard = g_string_new(NULL);
    quiet_step room;
    return !native_code || !flat ||
           assemble_and_note(quietly(s, unheard, &room), text, native_code, extensions, error);
}

/* pisa reads and writes AT&T's syntax. A file whose own assembly is only in Intel's stays as it is. */
static bool compile_in_both_syntaxes(const step *s, GError **error)
{
    const char *native_code;
    if (!compile_as_it_is(s, &native_code, error))
        return false;
    g_autoptr(GString) unheard = g_string_new(NULL);
    quiet_step room;
    strings_add(s->flags, "-masm=att");
    return !native_code || compile_through_assembly(quietly(s, unheard, &room), native_code, error);
}

const char *compile_step(const wrapped *w, const call_source *source, GError **error)
{
    const char *reserved = ledger_reserve(w->ledger, "work", error);
    if (!reserved)
        return NULL;
    g_autoptr(GPtrArray) flags = strings_copy(w->call->flags);
    wrapped_add_lines(w, flags);
    if (source->language)
        strings_addf(flags, "-x%s", source->language);
    step s = {w, w->call->words->pdata[source->word], .temporary = ledger_path(w->ledger, reserved),
              .flags = flags};
    s.target = w->call->output ? w->call->output : with_suffix(s.source, false, ".o");
    s.object = w->call->kind == CALL_LINKS ? text_intern("%s.o", s.temporary) : s.target;
    add_names_of_other_files(&s);
    const char *optimises = last_flag(s.flags, "^-f(no-)?lto($|=)"), *syntax = last_flag(s.flags, "^-masm=");
    bool done;
    if (is_assembly(s.source, source->language))
        done = take_assembly(&s, source->language, error);
    else if (optimises && !g_str_has_prefix(optimises, "-fno-"))
        done = compile_for_the_link(&s, error);
    else if (g_strcmp0(syntax, "-masm=intel") == 0)
        done = compile_in_both_syntaxes(&s, error);
    else
        done = compile_through_assembly(&s, NULL, error);
    unlink(s.temporary);
    return done ? s.object : NULL;
}
