#include "pisa/cli/commands.h"
#include "pisa/serialiser/serialise.h"
#include "pisa/studies/instructions.h"
#include "proxies/catalog.h"
#include "proxies/checking/effects.h"
#include "proxies/header/header.h"
#include "base/support/text.h"

static bool print_header(invocation *call, const description *extension, GError **error)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, (void *)extension);
    if (!blueprint_fill_proxies(one, call->options->study.toolchain.cc, &call->session->modeller, error))
        return false;
    call->plain_output = header_generate(extension);
    return true;
}

/* The header may be meant for a newer compiler than this one, so forms that do not assemble are no error. */
static bool print_header_of(invocation *call, const char *path, GError **error)
{
    g_autoptr(description) extension = description_load(path, error);
    if (!extension)
        return false;
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, extension);
    if (!effects_decode(one, call->options->study.toolchain.cc, false, error))
        return false;
    return print_header(call, extension, error);
}

static const description *find_named(const GPtrArray *catalog, const char *name, GError **error)
{
    const description *extension = catalog_find(catalog, name);
    if (!extension) {
        g_autoptr(GPtrArray) names = strings_new();
        EACH (description, each, catalog)
            strings_add(names, each->name);
        error_set(error, STATUS_INPUT, "%s: no such file or bundled extension. %s", name,
                  text_suggest(name, names));
    }
    return extension;
}

bool command_isa(invocation *call, GError **error)
{
    const study_options *options = &call->options->study;
    const char *given = options->files->len ? options->files->pdata[0] : NULL;
    /* A bare word that names no file names an extension. */
    const bool is_path = given && (!text_is_identifier(given) || g_file_test(given, G_FILE_TEST_IS_REGULAR));
    if (is_path && call->options->header)
        return print_header_of(call, given, error);

    g_autoptr(GPtrArray) paths = strings_new();
    if (is_path)
        strings_add(paths, given);
    strings_extend(paths, options->toolchain.isa);
    if (!session_open_tools(call->session, paths, error))
        return false;
    const GPtrArray *catalog = call->session->tools->catalog;
    const description *extension = catalog->pdata[0]; /* the user's first, if there is one */
    if (given ? !is_path : paths->len == 0)
        extension = find_named(catalog, given ? given : "mqx", error);
    if (!extension)
        return false;
    if (call->options->header)
        return print_header(call, extension, error);
    g_autoptr(GArray) found = VALUES_NEW(instruction_result);
    if (study_instructions(call->session, extension, found, error))
        call->record = serialise_instructions(session_conclude(call->session), found);
    return call->record != NULL;
}
