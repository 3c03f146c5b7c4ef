#include "proxies/catalog.h"
#include "proxies/header/header.h"
#include "base/support/system/files.h"
#include "base/support/text.h"

description *catalog_find(const GPtrArray *catalog, const char *name)
{
    EACH (description, extension, catalog)
        if (g_str_equal(extension->name, name))
            return extension;
    return NULL;
}

static bool add_file(GPtrArray *catalog, const char *path, bool bundled, GError **error)
{
    g_autoptr(description) extension = description_load(path, error);
    if (!extension)
        return false;
    const description *earlier = catalog_find(catalog, extension->name);
    if (!earlier)
        g_ptr_array_add(catalog, g_steal_pointer(&extension));
    else if (!bundled && !g_str_equal(earlier->path, path))
        return FAIL(error, STATUS_INPUT, "%s: extension '%s' is also defined in %s. Rename one, or give one.",
                    path, earlier->name, earlier->path);
    return true;
}

GPtrArray *catalog_load(const GPtrArray *user_paths, GError **error)
{
    g_autoptr(GPtrArray) catalog = g_ptr_array_new_with_free_func((GDestroyNotify)description_free);
    const char *folder = data_path("extensions");
    g_autoptr(GPtrArray) bundled = directory_list(folder, ".yaml");
    if (bundled->len == 0)
        return FAIL_NULL(error, STATUS_HOST,
                         "%s: the bundled descriptions are missing. Run 'make' or reinstall.", folder);
    g_ptr_array_extend_and_steal(bundled, directory_list(data_path("validate/pairs"), ".yaml"));
    EACH (char, path, user_paths)
        if (!add_file(catalog, path, false, error))
            return NULL;
    EACH (char, path, bundled)
        if (!add_file(catalog, path, true, error))
            return NULL;
    return g_steal_pointer(&catalog);
}

const instruction *catalog_find_intrinsic(const GPtrArray *catalog, const char *name)
{
    EACH (description, extension, catalog)
        EACH (instruction, proposed, extension->instructions)
            if (g_str_equal(proposed->name, name))
                return proposed;
    return NULL;
}

GPtrArray *catalog_features(const GPtrArray *catalog, bool optional_too)
{
    GPtrArray *features = strings_new();
    EACH (description, extension, catalog)
        EACH (instruction, proposed, extension->instructions)
            if (optional_too || !proposed->optional)
                strings_add_once(features, proposed->feature);
    strings_sort(features);
    return features;
}

bool catalog_write_headers(const GPtrArray *catalog, const char *directory, GError **error)
{
    EACH (description, extension, catalog) {
        g_autofree char *path = g_strdup_printf("%s/pisa/%s.h", directory, extension->name);
        g_autofree char *text = header_generate(extension);
        if (!file_write(path, text, error))
            return false;
    }
    return true;
}
