#include "pisa/studies/studies.h"
#include "base/binary/archive.h"
#include "base/binary/bounds.h"
#include "base/binary/debug_file.h"
#include "mca/input/assembler.h"
#include "mca/input/foreign.h"
#include "mca/input/dialects/nasm.h"
#include "mca/input/paste.h"
#include "mca/input/reader.h"
#include "mca/stated.h"
#include "pisa/studies/listing_choice.h"
#include "proxies/catalog.h"
#include "base/support/system/files.h"
#include "base/support/text.h"

typedef struct {
    session *session;
    const char *name;     /* of the input, in messages */
    const char *function; /* or NULL */
    result *result;
    const GPtrArray *catalog;
} listing;

static void give_roles(const code_build *b, const function_choice *choice)
{
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < choice->symbols->len; i++)
        g_hash_table_insert(places, choice->symbols->pdata[i], GUINT_TO_POINTER(i));
    EACH (code_function, function, b->functions) {
        const unsigned place = GPOINTER_TO_UINT(g_hash_table_lookup(places, function->symbol));
        if (place >= choice->chosen)
            function->role =
                place < choice->chosen + choice->jumped_into ? FUNCTION_JUMPED_INTO : FUNCTION_CALLED;
    }
}

static void count_sites(result *r, const code_build *b)
{
    g_autoptr(GPtrArray) lines = lines_of(b->functions);
    EACH (code_line, line, lines)
        if (line->site && line->site->start == line->address)
            result_count_site(r, line->site->mnemonic);
}

/* `marked` names the regions in the text that the image was made from, and `syntax` is that text's. Both are
 * NULL for a binary. */
static bool model_image(const listing *l, image *file, const GPtrArray *marked, const char *syntax,
                        GError **error)
{
    const llvm_tools *tools = l->session->modeller.tools;
    result *r = l->result;
    image_load_debug_symbols(file);
    image_complete_functions(file);
    function_choice choice;
    if (!functions_choose(l->session, file, l->function, &choice, r->warnings, error))
        return false;
    g_autoptr(GPtrArray) symbols = choice.symbols;
    g_autoptr(GPtrArray) builds = code_build_list_new();
    code_build *b = code_build_add(builds, "input", tools, file, symbols, NULL, error);
    if (!b)
        return false;
    give_roles(b, &choice);
    count_sites(r, b);
    stated_mark(b, l->catalog);
    assembly_add_samples(file, b);
    g_autoptr(GArray) marks = marked ? assembly_marks(marked, file) : VALUES_NEW(code_mark);
    code_build_find_regions(b, marks);
    const region *first = b->regions->len > 0 ? b->regions->pdata[0] : NULL;
    if (l->function && first && first->function->role == FUNCTION_JUMPED_INTO && !first->function->cold)
        WARN(r->warnings, WARN_JUMPS_INTO, FACT(function, l->function), FACT(target, first->function->name));
    r->ports = simulate(tools, &l->session->options->model, builds, r->warnings, error);
    if (!r->ports) {
        g_prefix_error(error, "%s: ", file->name);
        return false;
    }
    r->ports->syntax = syntax;
    return true;
}

/* What nasm refuses may still be a fragment, or hold a proposed instruction. */
static bool model_assembly(const listing *l, const char *text, const reader_options *options, GError **error)
{
    const assembly_syntax evident = options->syntax ? options->syntax : dialect_by_directives(text);
    g_autoptr(GError) of_nasm = NULL;
    if (evident == SYNTAX_NASM && nasm_suits(text) && !foreign_32_bit(text)) {
        g_autoptr(GPtrArray) marked = strings_new();
        g_autoptr(image) file = nasm_assemble(l->name, text, options->flags, l->function, marked, &of_nasm);
        if (file)
            return model_image(l, file, marked, "NASM syntax, by nasm", error);
    }
    g_autoptr(GError) cause = NULL;
    g_autoptr(clean_assembly) clean = assembly_read(text, options, &cause);
    g_autoptr(image) file =
        clean ? assembly_assemble(l->name, clean, l->session->modeller.tools, &cause) : NULL;
    if (file)
        return model_image(l, file, clean->marks, clean->syntax, error);
    const char *foreign = cause->code == STATUS_INPUT && evident < SYNTAX_NASM ? foreign_text(text) : NULL;
    if (foreign)
        return FAIL(error, STATUS_INPUT, "%s: %s", l->name, foreign);
    g_propagate_error(error, of_nasm ? g_steal_pointer(&of_nasm) : g_steal_pointer(&cause));
    return false;
}

/* In assembly a pair's instruction is the real one, and needs no stand-in. */
static bool give_proxies(const listing *l, const GPtrArray *catalog, GError **error)
{
    g_autoptr(GPtrArray) proposals = g_ptr_array_new();
    EACH (description, extension, catalog)
        EACH (instruction, each, extension->instructions)
            if (!each->real.text && !g_ptr_array_find(proposals, extension, NULL))
                g_ptr_array_add(proposals, extension);
    return blueprint_fill_proxies(proposals, l->session->options->toolchain.cc, &l->session->modeller, error);
}

static bool model_text(const listing *l, const GString *bytes, GError **error)
{
    const study_options *given = l->session->options;
    if (foreign_binary(bytes))
        return FAIL(error, STATUS_INPUT, "%s: %s", l->name, foreign_binary(bytes));
    g_autofree char *text = paste_decode(l->name, bytes, error);
    reader_options options = {l->name,
                              l->function,
                              SYNTAX_AUTO,
                              l->catalog,
                              given->toolchain.cc,
                              given->toolchain.arguments,
                              l->result->warnings};
    return text && syntax_parse(given->syntax, &options.syntax, error) &&
           give_proxies(l, l->catalog, error) && model_assembly(l, text, &options, error);
}

static bool is_binary(const char *path)
{
    return image_has_magic(path) || archive_has_magic(path);
}

static bool model_binary(const listing *l, const char *path, GError **error)
{
    g_autoptr(image) file = archive_has_magic(path) ? archive_open_member(path, l->name, l->function, error)
                                                    : image_open_as(path, l->name, error);
    return file && model_image(l, file, NULL, NULL, error);
}

/* A pipe can be read only once, and may bring a binary too. */
static bool model_stream(const listing *l, const char *path, GError **error)
{
    g_autoptr(GString) bytes = bytes_load(path, LIMIT_SOURCE_BYTES, error);
    g_autofree char *copy = scratch_path("input");
    if (!bytes || !file_write_bytes(copy, bytes->str, bytes->len, error))
        return false;
    return is_binary(copy) ? model_binary(l, copy, error) : model_text(l, bytes, error);
}

bool study_listing(session *s, const char *path, const char *function, GError **error)
{
    const bool piped = g_str_equal(path, "-");
    const char *name = piped ? "stdin" : path;
    g_autofree char *base = g_path_get_basename(name);
    g_autoptr(result) r = result_new(function ? function : base, path);
    r->status = RESULT_STATIC;
    r->listing_name = text_keep(base);
    g_autoptr(GPtrArray) catalog = catalog_load(s->options->toolchain.isa, error);
    const listing l = {s, name, function, r, catalog};
    if (!catalog || !(!piped && is_binary(path) ? model_binary(&l, path, error)
                                                : model_stream(&l, piped ? "/dev/stdin" : path, error)))
        return false;
    outcome_add(s->outcome, r);
    return true;
}
