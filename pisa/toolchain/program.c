#include "pisa/toolchain/program.h"
#include "proxies/catalog.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/support/warnings.h"
#include "base/x86/host/cpu.h"

program *program_new(const toolchain *tools, const char *path, GPtrArray *flags)
{
    program *p = g_new(program, 1);
    *p = (program){tools,
                   path_shown(path),
                   .sources = strings_new(),
                   .kernels = strings_new(),
                   .extensions = g_ptr_array_new(),
                   .features = strings_new(),
                   .flags = flags,
                   .user_flags = strings_new(),
                   .link_arguments = strings_new(),
                   .warnings = VALUES_NEW(warning),
                   .plain_builds = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
                   .objects = g_hash_table_new(NULL, NULL)};
    return p;
}

void program_choose_features(program *p)
{
    EACH (description, extension, p->tools->catalog)
        if (description_replaces(extension) && !p->tools->options->seeks &&
            !g_ptr_array_find(p->extensions, extension, NULL))
            g_ptr_array_add(p->extensions, extension);
    EACH (description, extension, p->extensions)
        p->missing = p->missing ? p->missing : cpu_first_missing(extension->requires);
    const GPtrArray *chosen = p->tools->options->features;
    g_autoptr(GPtrArray) offered = catalog_features(p->extensions, chosen != NULL);
    EACH (char, feature, offered)
        if (!chosen || strings_have(chosen, feature))
            strings_add(p->features, feature);
}

void program_free(program *p)
{
    GPtrArray *lists[] = {p->sources, p->kernels,    p->extensions,    p->features,
                          p->flags,   p->user_flags, p->link_arguments};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_ptr_array_unref(lists[i]);
    g_array_unref(p->warnings);
    g_hash_table_unref(p->plain_builds);
    g_clear_pointer(&p->recipe, recipe_free);
    g_hash_table_unref(p->objects);
    g_clear_pointer(&p->original, program_free);
    g_clear_pointer(&p->fence, fence_free);
    g_free(p->path);
    g_free(p);
}
