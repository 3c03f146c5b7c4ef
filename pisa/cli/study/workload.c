#include "pisa/cli/study/workload.h"
#include "base/support/text.h"

static bool take_value(const mapping *m, const char *key, const yaml_node_t *node, settings *into)
{
    const char *text = yaml_text(m->tree, node, key, m->error);
    if (!text)
        return false;
    if (text_among(key, "file isa patch source original") && !g_file_test(text, G_FILE_TEST_EXISTS))
        return REFUSE(m, node, "there is no '%s'. Give a path from the study's folder.", text);
    if (g_str_equal(key, "file"))
        strings_add(into->study.files, text);
    else if (g_str_equal(key, "flags"))
        g_ptr_array_extend_and_steal(into->study.toolchain.arguments, command_words(text));
    else
        return settings_take(into, key, text, m->error) || located(m, node);
    return true;
}

/* Gives each of the key's values to the option of that name. */
static bool take_key(const mapping *m, const char *key, settings *into)
{
    if (!value_at(m, key))
        return true;
    g_autoptr(GPtrArray) items = yaml_items(m->tree, value_at(m, key), key, m->error);
    if (!items)
        return false;
    if (items->len == 0 || (items->len > 1 && !text_among(key, "isa function writable flags")))
        return REFUSE(m, value_at(m, key), "'%s' has %u values. Give it one.", key, items->len);
    EACH (yaml_node_t, item, items)
        if (!take_value(m, key, item, into))
            return false;
    return true;
}

static bool check_program(const mapping *m, settings *options)
{
    const study_options *given = &options->study;
    if (!settings_finish(options, m->error))
        return located(m, m->node);
    if (given->files->len == 0)
        return REFUSE(m, m->node, "the workload has no program. Give it a 'file', or 'build' and 'run'.");
    return (given->sizes->len <= 1 && given->toolchain.kernels->len <= 1) ||
           REFUSE(m, m->node, "a workload is one kernel at one size. Give each its own entry.");
}

bool workload_read(const mapping *top, const mapping *m, workload *into)
{
    const char *allowed = text_intern("name file flags %s", settings_names(OF_A_WORKLOAD));
    g_autoptr(GPtrArray) keys = yaml_keys(m->tree, m->node, "a workload", allowed, m->error);
    const char *name =
        keys && require(m, "name") ? yaml_text(m->tree, value_at(m, "name"), "name", m->error) : NULL;
    if (!name || !take_key(top, "isa", into->options))
        return false;
    into->name = text_keep(name);
    EACH (char, key, keys)
        if (!g_str_equal(key, "name") && !take_key(m, key, into->options))
            return false;
    into->options->study.toolchain.may_use_none = true;
    return check_program(m, into->options);
}
