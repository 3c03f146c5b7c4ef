#include "proxies/lint.h"
#include "proxies/template.h"
#include "support/child.h"
#include "support/files.h"
#include "support/text.h"

static void lint_dependencies(const instruction *proposed, const snippet *form, const char *name,
                              json_t *result)
{
    EACH (operand, item, proposed->operands)
        if (form->text && item->role != ROLE_INPUT && template_reads_stale(form->text, item))
            put_warning(
                result, "false-dependency",
                "The %s form of %s (line %d) reads the old value of '%s', a false dependency that can "
                "slow it. Use zero masking ({z}), or name the accumulator under 'tied'.",
                name, proposed->mnemonic, form->line, item->name);
}

void lint_instruction(const instruction *proposed, json_t *result)
{
    if (!proposed->baseline.text)
        put_warning(result, "no-baseline",
                    "%s has no baseline, so its emulation stands in and flatters the speedup. Write the best "
                    "code for today's CPUs under 'baseline'.",
                    proposed->mnemonic);
    g_autofree char *dropped = template_dropped(proposed, instruction_cautious(proposed)->text);
    if (dropped)
        put_warning(
            result, "dropped-operand",
            "The %s of %s drops %s, so both ends of the band are hopeful. Write a 'cautious' form that "
            "reads every input and writes every output.",
            proposed->cautious.text ? "cautious form" : "proxy", proposed->mnemonic, dropped);
    lint_dependencies(proposed, &proposed->proxy, "proxy", result);
    lint_dependencies(proposed, &proposed->cautious, "cautious", result);
}

/* Appends the form's lines to `source`, and the description's line for each to `origins`. */
static void add_form(const instruction *proposed, const snippet *form, GPtrArray *source, GArray *origins)
{
    if (!form->text)
        return;
    g_autoptr(GPtrArray) values = template_sample_values(proposed);
    g_autoptr(GPtrArray) lines = text_lines(form->text);
    for (unsigned i = 0; i < lines->len; i++) {
        int line = form->line + (int)i;
        g_ptr_array_add(source, template_expand(proposed, lines->pdata[i], values));
        g_array_append_val(origins, line);
    }
}

bool lint_assemble(const description *extension, const char *cc, GError **error)
{
    g_autoptr(GPtrArray) source = strings_new();
    g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(int));
    EACH (instruction, proposed, extension->instructions) {
        add_form(proposed, &proposed->proxy, source, origins);
        add_form(proposed, &proposed->cautious, source, origins);
        add_form(proposed, &proposed->real, source, origins);
    }
    strings_add(source, "");
    g_autofree char *text = strings_join(source, "\n");
    g_autofree char *path = scratch_path("forms.s"), *object = scratch_path("forms.o");
    g_autoptr(child) assembler = child_new(cc, "-c", path, "-o", object, NULL);
    if (!file_write(path, text, error) || !child_run(assembler, error))
        return false;
    if (child_succeeded(assembler))
        return true;

    g_autoptr(GRegex) pattern =
        g_regex_new("forms\\.s:(\\d+):(?:\\d+:)? [Ee]rror: (.*)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_regex_match(pattern, assembler->err->str, 0, &match);
    g_autofree char *number = g_match_info_fetch(match, 1), *reason = g_match_info_fetch(match, 2);
    guint64 index = number ? g_ascii_strtoull(number, NULL, 10) - 1 : origins->len;
    if (index >= origins->len)
        return FAIL(error, STATUS_INPUT, "%s: its assembly does not assemble:\n%s", extension->path,
                    assembler->err->str);
    return FAIL(error, STATUS_INPUT,
                "%s:%d: '%s' does not assemble: %s. Use an existing instruction, in AT&T order, that takes "
                "registers of these widths.",
                extension->path, g_array_index(origins, int, index), (char *)source->pdata[index], reason);
}
