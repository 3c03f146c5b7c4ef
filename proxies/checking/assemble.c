#include "proxies/checking/assemble.h"
#include "base/binary/image.h"
#include "base/support/system/child.h"
#include "base/support/system/files.h"

#define LABEL "pisa.line."

/* Gives whether it found any that is new. */
static bool note_problems(GArray *lines, const char *said)
{
    g_autoptr(GRegex) pattern =
        g_regex_new("forms\\.s:(\\d+):(?:\\d+:)? [Ee]rror: (.*)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    bool found = false;
    for (g_regex_match(pattern, said, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *number = g_match_info_fetch(match, 1), *reason = g_match_info_fetch(match, 2);
        const guint64 index = g_ascii_strtoull(number, NULL, 10) - 1;
        if (index < lines->len && !g_array_index(lines, assembled_line, index).problem) {
            g_array_index(lines, assembled_line, index).problem = text_keep(reason);
            found = true;
        }
    }
    return found;
}

static bool decode_lines(GArray *lines, const char *object, GError **error)
{
    g_autoptr(image) file = image_open(object, error);
    if (!file)
        return false;
    EACH (symbol, label, file->symbols) {
        if (!g_str_has_prefix(label->name, LABEL))
            continue;
        const guint64 index = g_ascii_strtoull(label->name + strlen(LABEL), NULL, 10);
        size_t available;
        const char *bytes = image_code_at(file, label->address, &available);
        if (index >= lines->len)
            continue;
        g_array_index(lines, assembled_line, index).facts = x86_decode(bytes, available);
        g_array_index(lines, assembled_line, index).operation = x86_operation_at(bytes, available);
    }
    return true;
}

bool assemble_lines(GArray *lines, const char *cc, GError **error)
{
    if (lines->len == 0)
        return true;
    g_autoptr(GString) source = g_string_new(NULL);
    for (unsigned i = 0; i < lines->len; i++) {
        const assembled_line *line = &g_array_index(lines, assembled_line, i);
        if (!line->problem)
            g_string_append_printf(source, LABEL "%u: %s", i, line->text);
        g_string_append_c(source, '\n');
    }
    g_autofree char *path = scratch_path("forms.s"), *object = scratch_path("forms.o");
    g_autoptr(child) assembler = child_new(cc, "-c", path, "-o", object, NULL);
    if (!file_write(path, source->str, error) || !child_run(assembler, error))
        return false;
    if (child_succeeded(assembler))
        return decode_lines(lines, object, error);
    if (note_problems(lines, assembler->err->str))
        return assemble_lines(lines, cc, error);
    return FAIL(error, STATUS_INPUT, "the assembly of the descriptions does not assemble:\n%s",
                assembler->err->str);
}
