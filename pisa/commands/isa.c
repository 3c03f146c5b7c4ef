#include "pisa/commands/commands.h"
#include "pisa/probe.h"
#include "pisa/projection.h"
#include "proxies/catalog.h"
#include "proxies/header.h"
#include "proxies/lint.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "support/cpu.h"
#include "support/files.h"
#include "support/text.h"

/* Each element tries one of these: an immediate's least, greatest or middle value, or masks known to be zero.
 */
enum { WAYS = 4, ZERO_MASKS = 3 };

static void write_call(GString *source, const instruction *proposed, int way)
{
    g_autoptr(GPtrArray) arguments = strings_new();
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE)
            strings_addf(arguments, "%lld",
                         way == 0   ? item->low
                         : way == 1 ? item->high
                                    : item->low + (item->high - item->low) / (5 - way));
        else if (item->type->kind == KIND_MASK && item->role == ROLE_INPUT && way == ZERO_MASKS)
            strings_add(arguments, "0");
        else if (operand_is_parameter(item))
            strings_addf(arguments, "%sv_%s", item->role == ROLE_OUTPUT ? "&" : "", item->name);
    g_autofree char *list = strings_join(arguments, ", ");
    const operand *result = operand_find(proposed, "result", NULL);
    g_string_append_printf(source, "        if (i / 8 %% %d == %d) %s%s(%s);\n", WAYS, way,
                           result && operand_is_result(result) ? "v_result = " : "", proposed->name, list);
}

/* A kernel that calls the intrinsic with one array for each operand. */
static void write_check(GString *source, const instruction *proposed)
{
    g_autoptr(GString) stores = g_string_new(NULL);
    unsigned inputs = 0, outputs = 0;
    g_string_append_printf(
        source, "static void check_%s(pisa_data *d)\n{\n    for (size_t i = 0; i < 8 * d->n; i += 8) {\n",
        proposed->name);
    EACH (operand, item, proposed->operands) {
        const char *name = item->name;
        if (item->role == ROLE_TEMP || item->type->kind == KIND_IMMEDIATE)
            continue;
        g_string_append_printf(source, "        %s v_%s;\n", item->type->name, name);
        if (item->role == ROLE_INPUT)
            g_string_append_printf(source, "        __builtin_memcpy(&v_%s, d->in[%u] + i, sizeof v_%s);\n",
                                   name, inputs++, name);
        else
            g_string_append_printf(stores, "        __builtin_memcpy(d->out[%u] + i, &v_%s, sizeof v_%s);\n",
                                   outputs++, name, name);
    }
    for (int way = 0; way < WAYS; way++)
        write_call(source, proposed, way);
    g_string_append_printf(source,
                           "%s    }\n}\nPISA_KERNEL(check_%s, .inputs = %u, .outputs = %u, .words = 8);\n",
                           stores->str, proposed->name, inputs, outputs);
}

static void add_form(json_t *result, GPtrArray *probes, const instruction *proposed, const char *name,
                     const snippet *form)
{
    if (!form->text)
        return;
    json_t *figures =
        put(get(result, "forms"), name, json_incref(probe_add(probes, proposed, form->text)->figures));
    g_autoptr(GPtrArray) statements = template_statements(form->text);
    g_autofree char *assembly = strings_join(statements, "; ");
    put_text(figures, "assembly", assembly);
}

static void describe(json_t *result, const description *extension, const instruction *proposed,
                     GPtrArray *probes)
{
    put_text(result, "kernel", proposed->name);
    put_text(result, "extension", extension->name);
    put_text(result, "mnemonic", proposed->mnemonic);
    put_text(result, "feature", proposed->feature);
    put(result, "optional", json_boolean(proposed->optional));
    put(result, "has_baseline", json_boolean(proposed->baseline.text));
    put(result, "forms", json_object());
    lint_instruction(proposed, result);
    add_form(result, probes, proposed, "proxy", &proposed->proxy);
    add_form(result, probes, proposed, "cautious", &proposed->cautious);
    add_form(result, probes, proposed, "real", &proposed->real);
}

/* A form that is slower when every use writes the same registers must be waiting for what they held. */
static void warn_of_measured_dependencies(json_t *result, const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->tied || item->constraint)
            return;
    const char *name;
    json_t *form;
    json_object_foreach (get(result, "forms"), name, form)
        if (get_number(form, "same_outputs") > 1.5 * get_number(form, "throughput") + 0.3)
            put_warning(
                result, "false-dependency",
                "The %s form of %s takes %.1f cycles, not %.1f, when it keeps writing one "
                "register: a false dependency on this CPU. Choose a form that overwrites its outputs.",
                name, proposed->mnemonic, get_number(form, "same_outputs"), get_number(form, "throughput"));
}

static bool examine(session *s, const description *extension, GError **error)
{
    g_autoptr(GString) source = g_string_new(NULL);
    g_string_printf(source, "#include <pisa/kernel.h>\n#include <pisa/%s.h>\n", extension->name);
    EACH (instruction, proposed, extension->instructions)
        write_check(source, proposed);
    g_autofree char *path = scratch_path("checks.c");
    g_autoptr(program) p = file_write(path, source->str, error) ? program_open(s, path, NULL, error) : NULL;
    if (!p)
        return false;
    g_free(p->path);
    p->path = path_shown(extension->path);
    g_autoptr(build_set) set = build_set_make(p, error);
    g_autoptr(GPtrArray) trials = set ? trials_new(set->emulation, error) : NULL;
    g_autoptr(GPtrArray) probes = probe_list_new();
    for (unsigned i = 0; trials && i < trials->len; i++) {
        trial *t = trials->pdata[i];
        g_autoptr(GPtrArray) baselines = projection_baselines(t, set);
        if (!trial_check(t, baselines, error))
            return false;
        describe(push(s->record, "results", json_incref(t->result)), extension,
                 extension->instructions->pdata[i], probes);
        put(t->result, "size", NULL);
    }
    if (!trials || (!p->missing && !probes_measure(s, extension, probes, error)))
        return false;
    for (unsigned i = 0; i < trials->len; i++)
        warn_of_measured_dependencies(((trial *)trials->pdata[i])->result, extension->instructions->pdata[i]);
    if (p->missing)
        put_warning(s->record, "static", "This CPU lacks %s, so the forms of %s were not measured.",
                    p->missing, extension->name);
    return true;
}

bool command_isa(session *s, GError **error)
{
    /* A bare word that names no file names a bundled extension. */
    const char *given = s->options->files->len ? s->options->files->pdata[0] : "mqx";
    const bool bundled = text_is_identifier(given) && !g_file_test(given, G_FILE_TEST_IS_REGULAR);
    g_autoptr(GPtrArray) paths = strings_new();
    if (!bundled)
        strings_add(paths, given);
    strings_extend(paths, s->options->isa);
    g_autoptr(description) alone = s->options->header && !bundled ? description_load(given, error) : NULL;
    if (s->options->header && !bundled ? !alone : !session_load_catalog(s, paths, error))
        return false;
    const description *extension = alone ? alone
                                   : bundled && (s->options->files->len || !paths->len)
                                       ? catalog_find(s->catalog, given)
                                       : s->catalog->pdata[0];
    if (!extension) {
        g_autoptr(GPtrArray) names = strings_new();
        EACH (description, each, s->catalog)
            strings_add(names, each->name);
        g_autofree char *hint = text_suggest(given, names);
        return FAIL(error, STATUS_INPUT, "%s: no such file or bundled extension. %s", given, hint);
    }
    if (s->options->header)
        s->plain_output = header_generate(extension);
    return s->options->header || examine(s, extension, error);
}
