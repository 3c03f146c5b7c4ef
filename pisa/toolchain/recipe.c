#include "pisa/toolchain/recipe.h"
#include "base/support/pattern.h"
#include "base/support/limits.h"
#include "base/support/system/files.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <unistd.h>

static void command_clear(recorded_command *command)
{
    g_ptr_array_unref(command->words);
    g_ptr_array_unref(command->environment);
}

static void unit_destroy(void *data)
{
    command_clear(&((recipe_unit *)data)->command);
    g_free(data);
}

build_recipe *recipe_new(void)
{
    build_recipe *r = g_new(build_recipe, 1);
    *r = (build_recipe){VALUES_NEW(recipe_module),
                        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, unit_destroy)};
    return r;
}

void recipe_free(build_recipe *r)
{
    EACH_VALUE (recipe_module, module, r->modules) {
        command_clear(&module->link);
        EACH_VALUE (recipe_input, input, module->inputs)
            g_array_unref(input->objects);
        g_array_unref(module->inputs);
    }
    g_array_unref(r->modules);
    g_hash_table_unref(r->units);
    g_free(r);
}

GPtrArray *recipe_own_objects(const recipe_module *module)
{
    GPtrArray *objects = g_ptr_array_new();
    EACH_VALUE (recipe_input, input, module->inputs)
        EACH_VALUE (recipe_object, object, input->objects)
            if (object->unit)
                g_ptr_array_add(objects, object);
    return objects;
}

const char *recipe_language(const recipe_unit *unit)
{
    EACH (char, word, unit->command.words)
        if (g_str_has_prefix(word, "-x"))
            return word + 2;
    return NULL;
}

/* Only pisa's own folders are ever mended. */
static bool is_missing(const char *path)
{
    g_autofree char *reached = path_resolve(path, getpid()),
                    *scratch = path_resolve(scratch_directory(), getpid());
    return !path_exists(path) && path_is_within(reached, scratch);
}

void recipe_restore_source(const recipe_unit *unit)
{
    g_autofree char *path = g_canonicalize_filename(unit->source, unit->command.folder);
    g_autoptr(GString) text =
        is_missing(path) ? bytes_load(unit->kept_source, LIMIT_TOOL_OUTPUT_BYTES, NULL) : NULL;
    if (text)
        file_write_bytes(path, text->str, text->len, NULL); /* or else the compiler says that it is missing */
}

child *recorded_start(const recorded_command *command, const fence *behind)
{
    if (is_missing(command->folder))
        g_mkdir_with_parents(command->folder, 0700);
    child *tool = child_new(command->words->pdata[0], NULL);
    tool->folder = command->folder;
    tool->settings = (const char *const *)command->environment->pdata;
    tool->fence = behind;
    return tool;
}

void recorded_add_assembler_flags(const GPtrArray *flags, child *assembler)
{
    for (unsigned i = 0; i < flags->len; i++) {
        const char *flag = flags->pdata[i];
        if (text_among(flag, "-Xassembler -I -B -target --sysroot") && i + 1 < flags->len)
            child_add(assembler, flag, flags->pdata[++i], NULL);
        else if (text_among(flag, "-Xclang -Xlinker -mllvm"))
            i++;
        else if (pattern_matches(
                     "^-(Wa,|I|B|-target=|-sysroot=|gdwarf|f(no-)?integrated-as|(no-)?integrated-as"
                     "|mbranches-within|malign-branch)",
                     flag))
            child_add(assembler, flag, NULL);
    }
    child_add(assembler, "-Wno-unused-command-line-argument", NULL);
}
