#include "pisa/tree/compiler_call.h"
#include "base/support/pattern.h"
#include "pisa/toolchain/sources.h"
#include "proxies/by_hand/flatten.h"
#include "base/support/limits.h"
#include "base/support/text.h"

enum { DEEPEST_RESPONSE_FILE = 8 };

bool option_takes_value(const char *word)
{
    return text_among(
        word,
        "-o -x -I -D -U -L -l -B -T -u -e -z -MF -MT -MQ -MJ -include -imacros -isystem -iquote -idirafter "
        "-isysroot -iprefix -include-pch -Xlinker -Xassembler -Xpreprocessor -Xclang -mllvm -target --param "
        "--sysroot -dumpbase -dumpbase-ext -dumpdir");
}

static void add_words(GPtrArray *words, char *const *arguments, unsigned depth)
{
    for (char *const *word = arguments; *word; word++) {
        g_autoptr(GString) text = **word == '@' && depth < DEEPEST_RESPONSE_FILE
                                      ? bytes_load(*word + 1, LIMIT_SOURCE_BYTES, NULL)
                                      : NULL;
        g_auto(GStrv) inner = NULL;
        if (text && g_shell_parse_argv(text->str, NULL, &inner, NULL))
            add_words(words, inner, depth + 1);
        else
            strings_add(words, *word);
    }
}

bool is_assembly(const char *path, const char *language)
{
    return language ? g_str_has_prefix(language, "assembler") : is_assembly_file(path);
}

typedef struct {
    compiler_call *call;
    const char *language; /* from -x, or NULL */
    bool compiles, stops_early;
} parser;

/* The words have -x only round each file that needs it and is not compiled apart. */
static void take_file(parser *p, const char *path)
{
    compiler_call *call = p->call;
    const bool is_source = is_assembly(path, p->language) ||
                           (p->language ? text_among(p->language, "c c++") : is_source_file(path));
    const bool has_language = p->language && !is_source;
    if (p->language ? strstr(p->language, "header") != NULL : pattern_matches("\\.(h|hh|hpp|hxx)$", path))
        call->precompiles = text_keep(path);
    if (is_source)
        g_array_append_val(call->sources, ((call_source){call->words->len, text_keep(p->language)}));
    call->has_other_inputs |= !is_source;
    p->stops_early |= g_str_equal(path, "-") || call->precompiles;
    if (has_language)
        strings_addf(call->words, "-x%s", p->language);
    strings_add(call->words, path);
    if (has_language)
        strings_add(call->words, "-xnone");
}

static void add_option(GPtrArray *list, const char *word, const char *value)
{
    strings_add(list, word);
    if (value)
        strings_add(list, value);
}

/* `value` is NULL unless it is a word of its own. */
static void take_option(parser *p, const char *word, const char *value)
{
    compiler_call *call = p->call;
    p->stops_early |=
        pattern_matches("^-(E|S|M|MM|r|###|fsyntax-only|m32|m16|emit-llvm|Wl,--version|Wl,-v)$", word);
    call->preprocesses |= text_among(word, "-E -M -MM");
    if (g_str_has_prefix(word, "-x")) {
        p->language = g_str_equal(value ? value : word + 2, "none") ? NULL : value ? value : word + 2;
    } else if (g_str_equal(word, "-c")) {
        p->compiles = true;
    } else if (g_str_has_prefix(word, "-o")) {
        call->output = text_keep(value ? value : word + 2);
    } else if (pattern_matches("^-(M|Wp,-M)", word)) {
        add_option(call->dependencies, word, value);
    } else {
        add_option(call->words, word, value);
        if (!pattern_matches(
                "^-([lLTuez]$|[lL]|Wl,|Xlinker|shared|static|nostartfiles|rdynamic|s$|(no-)?pie$|fuse-ld)",
                word))
            add_option(call->flags, word, value);
    }
}

compiler_call *compiler_call_parse(char *const *arguments)
{
    compiler_call *call = g_new(compiler_call, 1);
    *call = (compiler_call){CALL_OTHER, strings_new(), VALUES_NEW(call_source), strings_new(), strings_new()};
    g_autoptr(GPtrArray) words = strings_new();
    add_words(words, arguments, 0);
    parser p = {call};
    for (unsigned i = 0; i < words->len; i++) {
        const char *word = words->pdata[i];
        if (*word != '-' || !word[1])
            take_file(&p, word);
        else
            take_option(&p, word, option_takes_value(word) && i + 1 < words->len ? words->pdata[++i] : NULL);
    }
    const bool has_sources = call->sources->len > 0;
    if (!p.stops_early && p.compiles && has_sources)
        call->kind = CALL_COMPILES;
    else if (!p.stops_early && !p.compiles && (has_sources || call->has_other_inputs))
        call->kind = CALL_LINKS;
    return call;
}

void compiler_call_free(compiler_call *call)
{
    g_ptr_array_unref(call->words);
    g_array_unref(call->sources);
    g_ptr_array_unref(call->flags);
    g_ptr_array_unref(call->dependencies);
    g_free(call);
}
