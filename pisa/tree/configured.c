#include "pisa/tree/configured.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"

#define CMAKE_MARK "# CMAKE generated file"

/* Its files lie among the sources there. */
static void remove_cmakes_files(const GPtrArray *files, const char *folder)
{
    EACH (char, path, files) {
        if (!path_is_within(path, folder))
            continue;
        const char *own_folder = strstr(path + strlen(folder), "/CMakeFiles/");
        g_autofree char *name = g_path_get_basename(path);
        if (own_folder)
            directory_remove(text_intern("%.*s/CMakeFiles", (int)(own_folder - path), path));
        else if (g_str_equal(name, "CMakeCache.txt") ||
                 (text_among(name, "Makefile build.ninja") &&
                  file_starts_with(path, CMAKE_MARK, strlen(CMAKE_MARK))))
            directory_remove(path);
    }
}

const char *configured_remove(const char *work)
{
    const char *note = "";
    g_autoptr(GPtrArray) files = folder_files(work, NULL);
    EACH (char, path, files) {
        const bool of_cmake = g_str_has_suffix(path, "/CMakeCache.txt");
        if (!of_cmake && !g_str_has_suffix(path, "/meson-private/coredata.dat"))
            continue;
        g_autofree char *folder = g_canonicalize_filename(of_cmake ? ".." : "../..", path);
        const bool is_top = g_str_equal(folder, work);
        if (is_top || g_file_test(text_intern("%s/CMakeLists.txt", folder), G_FILE_TEST_EXISTS))
            remove_cmakes_files(files, folder);
        else
            directory_remove(folder);
        note =
            text_intern(" The copy lacks what %s had configured in %s, so --build must configure it again.",
                        of_cmake ? "CMake" : "Meson", is_top ? "the tree itself" : folder + strlen(work) + 1);
    }
    return note;
}
