#include "proxies/by_hand/flatten.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "proxies/by_hand/telling.h"
#include "proxies/by_hand/written.h"
#include "proxies/header/header.h"
#include <glib/gstdio.h>

bool is_assembly_file(const char *path)
{
    return pattern_matches("\\.(s|S|sx)$", path);
}

bool assembly_is_preprocessed(const char *path, const char *language)
{
    return language ? g_str_has_suffix(language, "-with-cpp") : !g_str_has_suffix(path, ".s");
}

void flat_assembly_clear(flat_assembly *flat)
{
    g_clear_pointer(&flat->text, g_free);
    g_clear_pointer(&flat->extensions, g_ptr_array_unref);
}

/* As NAME=0 or NAME=1. */
static GPtrArray *switches_of(const flatten_order *order)
{
    GPtrArray *all = strings_new();
    EACH (description, extension, order->catalog)
        EACH (instruction, proposed, extension->instructions) {
            const char *name = header_has_macro(extension, proposed->feature);
            if (!proposed->real.text || proposed->replaces->len > 0)
                strings_add_once(
                    all, text_intern("%s=%d", name, !order->switches || strings_have(order->switches, name)));
        }
    return all;
}

static char *read_source(const flatten_order *order, const GPtrArray *switches, flat_assembly *into,
                         GError **error)
{
    if (!order->preprocessor) {
        g_autofree char *path = g_canonicalize_filename(order->source, order->assembler->folder);
        GString *bytes = bytes_load(path, LIMIT_SOURCE_BYTES, NULL);
        into->complaint = "it cannot be read.";
        return bytes ? g_string_free(bytes, FALSE) : NULL;
    }
    g_autoptr(child) preprocessor = child_copy(order->preprocessor);
    EACH (char, each, switches)
        child_addf(preprocessor, "-D%s", each);
    child_add(preprocessor, "-E", "-x", "assembler-with-cpp", order->source, NULL);
    if (!child_run(preprocessor, error))
        return NULL;
    into->complaint = text_keep(preprocessor->err->str);
    return child_succeeded(preprocessor) ? g_strdup(preprocessor->out->str) : NULL;
}

/* The assembler is to pass over each proposed mnemonic. */
static void add_prelude(GString *text, const flatten_order *order, const GPtrArray *switches)
{
    g_autoptr(GPtrArray) mnemonics = strings_new();
    EACH (description, extension, order->catalog)
        EACH (instruction, proposed, extension->instructions)
            if (!proposed->real.text && written_is_proposed(proposed->mnemonic, order->catalog))
                strings_add_once(mnemonics, proposed->mnemonic);
    EACH (char, mnemonic, mnemonics)
        g_string_append_printf(text, ".macro %s operands:vararg\n.endm\n", mnemonic);
    EACH (char, each, switches)
        g_string_append_printf(text, "%s\n", each);
}

static void note_extensions(const flatten_order *order, flat_assembly *flat)
{
    g_autoptr(GPtrArray) statements = statements_split(flat->text);
    EACH (statement, s, statements) {
        if (s->kind != STATEMENT_INSTRUCTION || !written_is_proposed(s->word, order->catalog))
            continue;
        const instruction *proposed = NULL;
        g_autoptr(GPtrArray) values = NULL;
        if (!written_read(s, false, order->catalog, &proposed, &values, NULL))
            written_read(s, true, order->catalog, &proposed, &values, NULL);
        strings_add_once(flat->extensions, proposed->extension->name);
    }
}

bool flatten(const flatten_order *order, flat_assembly *into, GError **error)
{
    *into = (flat_assembly){.extensions = strings_new()};
    g_autoptr(GPtrArray) switches = switches_of(order);
    g_autoptr(GError) cause = NULL;
    g_autofree char *source = read_source(order, switches, into, &cause);
    if (cause)
        g_propagate_error(error, g_error_copy(cause));
    if (!source)
        return !cause;
    g_autoptr(GString) text = g_string_new(NULL);
    add_prelude(text, order, switches);
    g_autoptr(telling) told = telling_new(order->source, source, order->assembler, text);
    const char *path = text_intern("%s.told.s", order->temporary),
               *object = text_intern("%s.told.o", order->temporary);
    g_autoptr(child) assembler = child_copy(order->assembler);
    child_add(assembler, "-c", path, "-o", object, NULL);
    if (!file_write(path, text->str, error) || !child_run(assembler, error))
        return false;
    g_unlink(path);
    g_unlink(object);
    into->complaint = text_keep(assembler->err->str);
    if (child_succeeded(assembler)) {
        into->text = telling_hear(told, assembler->out->str, order->catalog);
        note_extensions(order, into);
    }
    return true;
}
