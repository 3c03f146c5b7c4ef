#include "pisa/toolchain/compile_cache.h"
#include "base/support/pattern.h"
#include "base/support/system/cache.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"

enum { TAIL_WORDS = 4 };

/* These make a compiler read or write files that the preprocessor does not show. */
#define HIDDEN_FILES                                                                                         \
    "^(@|-(fprofile|fauto-profile|fbranch-probabilities|fplugin|fpass-plugin|fsanitize|fmodule|fdump|fopt-"  \
    "info|fstack-usage|ftest-coverage|-coverage|specs|B|save-temps|include-pch|fpch-preprocess|gsplit-"      \
    "dwarf))"

const char *compile_cache_identity(const char *cc, const char *version)
{
    static const char *const VARIABLES[] = {"GCC_EXEC_PREFIX", "COMPILER_PATH", "CCC_OVERRIDE_OPTIONS",
                                            "LANG", "LC_ALL"};
    g_autoptr(GChecksum) program = g_checksum_new(G_CHECKSUM_SHA1);
    cache_key_add_program(program, cc);
    cpu_facts host = cpu_describe(); /* for -march=native */
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s %s %s %s %s %ld %ld", version, g_checksum_get_string(program), host.name,
                    host.core ? host.core : "", strings_join(host.features, " "), host.cache_bytes[1],
                    host.cache_bytes[2]);
    cpu_facts_clear(&host);
    for (size_t i = 0; i < G_N_ELEMENTS(VARIABLES); i++)
        g_string_append_printf(text, " %s", g_getenv(VARIABLES[i]) ? g_getenv(VARIABLES[i]) : "-");
    return text_keep(text->str);
}

static const char *word_from_end(const child *compiler, unsigned back)
{
    return compiler->argv->pdata[compiler->argv->len - back];
}

/* NULL for a command that cannot be cached. */
static child *preprocessor_for(const child *compiler)
{
    EACH (char, word, compiler->argv)
        if (pattern_matches(HIDDEN_FILES, word))
            return NULL;
    child *preprocessor = child_new(compiler->argv->pdata[0], NULL);
    for (unsigned i = 1; i < compiler->argv->len - TAIL_WORDS; i++)
        child_add(preprocessor, compiler->argv->pdata[i], NULL);
    child_add(preprocessor, "-E", word_from_end(compiler, 3), NULL);
    preprocessor->folder = compiler->folder;
    preprocessor->settings = compiler->settings;
    preprocessor->fence = compiler->fence;
    return preprocessor;
}

/* Leaves out the temporary folder's name, and the serial number that follows it. */
static void add_without_scratch(GChecksum *sum, const char *text, size_t length, const char *scratch)
{
    const char *end = text + length;
    for (const char *at; (at = memmem(text, (size_t)(end - text), scratch, strlen(scratch)));) {
        g_checksum_update(sum, (const guchar *)text, at - text);
        text = at + strlen(scratch);
        text += strspn(text, "/0123456789");
    }
    g_checksum_update(sum, (const guchar *)text, end - text);
    g_checksum_update(sum, (const guchar *)"\n", 1);
}

/* A path in the code itself, as __FILE__ puts it there, counts in full. */
static char *key_for(const child *preprocessor, const char *identity, const char *scratch)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
    g_autofree char *here = g_get_current_dir();
    const char *place = preprocessor->folder ? preprocessor->folder : here;
    g_checksum_update(sum, (const guchar *)identity, -1);
    add_without_scratch(sum, place, strlen(place), scratch);
    EACH (char, word, preprocessor->argv)
        add_without_scratch(sum, word, strlen(word), scratch);
    const char *line = preprocessor->out->str, *end = line + preprocessor->out->len;
    while (line < end) {
        const char *feed = memchr(line, '\n', (size_t)(end - line)), *next = feed ? feed + 1 : end;
        if (g_str_has_prefix(line, "# "))
            add_without_scratch(sum, line, (size_t)(next - line), scratch);
        else
            g_checksum_update(sum, (const guchar *)line, next - line);
        line = next;
    }
    return g_strdup(g_checksum_get_string(sum));
}

/* Gives each compiler's key, or NULL where it can have none. */
static GPtrArray *find_keys(const GPtrArray *compilers, const char *identity, const char *scratch,
                            GError **error)
{
    g_autoptr(GPtrArray) started = child_list_new();
    g_autoptr(GPtrArray) preprocessors = g_ptr_array_new();
    EACH (child, compiler, compilers) {
        child *preprocessor = identity ? preprocessor_for(compiler) : NULL;
        g_ptr_array_add(preprocessors, preprocessor);
        if (preprocessor)
            g_ptr_array_add(started, preprocessor);
    }
    if (!child_run_all(started, 0, error))
        return NULL;
    GPtrArray *keys = strings_new();
    EACH (child, preprocessor, preprocessors)
        g_ptr_array_add(keys, preprocessor && child_succeeded(preprocessor)
                                  ? key_for(preprocessor, identity, scratch)
                                  : NULL);
    return keys;
}

bool compile_cache_run(GPtrArray *compilers, const char *identity, const char *scratch, GError **error)
{
    g_autoptr(GPtrArray) keys = find_keys(compilers, identity, scratch, error);
    return keys && cache_run(compilers, keys, error);
}
