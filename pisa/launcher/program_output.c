#include "pisa/launcher/program_output.h"
#include "pisa/runner/process.h"
#include "base/support/system/child.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"

/* Zero bytes are spelt out, so that binary output is compared whole. */
static GPtrArray *compared_lines(const GString *output)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < output->len; i++)
        if (output->str[i])
            g_string_append_c(text, output->str[i]);
        else
            g_string_append(text, "\\0");
    g_autoptr(GRegex) ignored = request.program.ignored_lines
                                    ? g_regex_new(request.program.ignored_lines, G_REGEX_RAW, 0, NULL)
                                    : NULL;
    GPtrArray *lines = text_lines(text->str);
    EACH (char, line, lines)
        if (ignored && g_regex_match(ignored, line, 0, NULL))
            *line = '\0';
    return lines;
}

static bool has_compared_line(const GString *output)
{
    g_autoptr(GPtrArray) lines = compared_lines(output);
    EACH (char, line, lines)
        if (*line)
            return true;
    return false;
}

static void run_check(const program_output *kept, unsigned subject)
{
    const subject_request *asked = &g_array_index(request.subjects, subject_request, subject);
    g_autoptr(child) check = child_of_shell(request.program.check_command, request.program.start.folder);
    g_autoptr(GError) error = NULL;
    check->input = text_intern("%s.output", request.program.start.work);
    check->timeout = asked->timeout;
    if (!file_write_bytes(check->input, kept->output->str, kept->output->len, &error) ||
        !child_run(check, &error))
        process_refuse("%s", error->message);
    if (child_succeeded(check))
        return;
    answer.wrong = true;
    process_refuse("after its %s build, --check %s. Correct the program or the check.\n%s", asked->label,
                   child_describe(check), child_last_lines(check));
}

static void add_written_files(GString *output)
{
    g_autoptr(GPtrArray) files = folder_files(request.program.start.work, request.program.start.snapshot);
    EACH (char, path, files) {
        if (path_is_within(path, request.program.start.temporary))
            continue;
        const char *name = path_is_within(path, request.program.start.folder)
                               ? path + strlen(request.program.start.folder) + 1
                               : path + strlen(request.program.start.work);
        g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
        g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : g_bytes_new(NULL, 0);
        g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes);
        if (g_bytes_get_size(bytes) > 0)
            g_string_append_printf(output, "the file %s has the digest %s\n", name, digest);
    }
}

void program_output_settle(program_output *kept, unsigned subject)
{
    kept->compared = COMPARED_OUTPUT;
    if (request.program.check_command) {
        run_check(kept, subject);
        g_string_truncate(kept->output, 0);
        kept->compared = COMPARED_BY_COMMAND;
    } else if (!has_compared_line(kept->output)) {
        add_written_files(g_string_truncate(kept->output, 0));
        kept->compared = has_compared_line(kept->output) ? COMPARED_FILES : COMPARED_NOTHING;
    }
}

static const char *line_at(const GPtrArray *lines, unsigned index)
{
    return index < lines->len ? lines->pdata[index] : "(nothing)";
}

bool program_mismatch(const program_output *expected, const program_output *found, mismatch *how)
{
    g_autoptr(GPtrArray) first = compared_lines(expected->output);
    g_autoptr(GPtrArray) second = compared_lines(found->output);
    for (unsigned i = 0; i < MAX(first->len, second->len); i++) {
        if (g_str_equal(line_at(first, i), line_at(second, i)))
            continue;
        how->what = text_intern("line %u of the output", i + 1);
        how->expected = text_keep(line_at(first, i));
        how->found = text_keep(line_at(second, i));
        return true;
    }
    how->what = "the exit status";
    how->expected = text_intern("%d", expected->exit_status);
    how->found = text_intern("%d", found->exit_status);
    return expected->exit_status != found->exit_status;
}
