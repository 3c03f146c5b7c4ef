#include "pisa/toolchain/by_hand.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/matching/mnemonics.h"
#include "pisa/toolchain/matching/placing.h"
#include "proxies/by_hand/flatten.h"
#include "proxies/header/header.h"

static GPtrArray *switches_of(const build *b)
{
    GPtrArray *on = strings_new();
    EACH (description, extension, b->program->extensions)
        EACH (instruction, proposed, extension->instructions)
            if (build_has_instruction(b, extension, proposed))
                strings_add(on, header_has_macro(extension, proposed->feature));
    return on;
}

static child *assembler_for(const program *p, const recipe_unit *recorded)
{
    child *assembler =
        recorded ? recorded_start(&recorded->command, p->fence) : child_new(p->tools->options->cc, NULL);
    recorded_add_assembler_flags(recorded ? recorded->command.words : p->user_flags, assembler);
    return assembler;
}

static bool flatten_for(const program *p, const recipe_unit *recorded, const char *source,
                        const GPtrArray *switches, flat_assembly *flat, GError **error)
{
    g_autoptr(GPtrArray) none = strings_new();
    g_autoptr(child) preprocessor =
        recorded ? compiler_for_unit(p, recorded, none) : compiler_command(p, none);
    g_autoptr(child) assembler = assembler_for(p, recorded);
    g_autofree char *temporary = scratch_path("by-hand");
    const bool is_preprocessed =
        assembly_is_preprocessed(source, recorded ? recipe_language(recorded) : NULL);
    const flatten_order order = {
        source, is_preprocessed ? preprocessor : NULL, assembler, temporary, p->tools->catalog, switches};
    return flatten(&order, flat, error) &&
           (flat->text ||
            FAIL(error, STATUS_INPUT, "%s: it does not assemble:\n%s", source, flat->complaint));
}

bool by_hand_extensions(const program *p, const char *source, GPtrArray *names, GError **error)
{
    g_auto(flat_assembly) flat = {0};
    if (!flatten_for(p, NULL, source, NULL, &flat, error))
        return false;
    EACH (char, name, flat.extensions)
        strings_add_once(names, name);
    return true;
}

/* No file of C may include those headers. */
static bool add_emulations(build *b, const GPtrArray *extensions, unit_home home, GError **error)
{
    g_autofree char *source = scratch_path("emulations.c"), *output = scratch_path("emulations.s");
    g_autoptr(GString) text = g_string_new(NULL);
    EACH (char, name, extensions)
        g_string_append_printf(text, "#include <pisa/%s.h>\n", name);
    g_autoptr(child) compiler =
        child_new(b->program->tools->options->cc, "-O2", "-fPIC", "-DPISA_EXPORT_EMULATION", NULL);
    child_add_all(compiler, b->flags);
    child_add(compiler, "-I", b->program->tools->headers, "-I", prefix_path("include"), "-S", source, "-o",
              output, NULL);
    if (!file_write(source, text->str, error) || !child_run(compiler, error))
        return false;
    if (!child_succeeded(compiler))
        return compiler_failed(b->program, compiler, "the emulations for its assembly do not compile", error);
    g_autoptr(GString) assembly = bytes_load(output, LIMIT_TOOL_OUTPUT_BYTES, error);
    if (assembly)
        g_ptr_array_add(b->units, unit_parse_at(assembly->str, (unit_home){home.of_program, home.module}));
    return assembly != NULL;
}

bool by_hand_add(build *b, const char *source, unit_home home, GError **error)
{
    const recipe_unit *recorded = home.object ? home.object->unit : NULL;
    g_autoptr(GPtrArray) switches = switches_of(b);
    g_auto(flat_assembly) flat = {0};
    if (!flatten_for(b->program, recorded, source, switches, &flat, error))
        return false;
    g_autoptr(child) assembler = assembler_for(b->program, recorded);
    g_autofree char *temporary = scratch_path("by-hand");
    bool needs_c = false;
    g_autofree char *text =
        mnemonics_lower(&(mnemonics_order){source, b->program->tools->catalog, b, assembler, temporary},
                        flat.text, &needs_c, error);
    if (!text)
        return false;
    g_ptr_array_add(b->units, unit_parse_at(text, home));
    return !needs_c || add_emulations(b, flat.extensions, home, error);
}
