#include "base/binary/debug_file.h"
#include "base/support/text.h"
#include <elf.h>
#include <stdlib.h>

#define DEBUG_ROOT "/usr/lib/debug"

/* In hexadecimal, or "" if it has none. Interned. */
static const char *build_id(const image *file)
{
    size_t length;
    const char *note = image_section_bytes(file, ".note.gnu.build-id", &length);
    g_autoptr(GString) digits = g_string_new(NULL);
    for (size_t i = sizeof(Elf64_Nhdr) + sizeof "GNU"; i < length; i++)
        g_string_append_printf(digits, "%02x", (unsigned char)note[i]);
    return text_keep(digits->str);
}

/* The CRC-32 that .gnu_debuglink holds, over a whole file. */
static uint32_t checksum(const image *file)
{
    const unsigned char *bytes = (unsigned char *)g_mapped_file_get_contents(file->file);
    const size_t length = g_mapped_file_get_length(file->file);
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < length; i++) {
        sum ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = (sum >> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    }
    return ~sum;
}

void image_load_debug_symbols(image *file)
{
    if (!file->stripped)
        return;
    g_autoptr(GPtrArray) places = strings_new();
    const char *id = build_id(file);
    if (strlen(id) > 2)
        strings_addf(places, DEBUG_ROOT "/.build-id/%.2s/%s.debug", id, id + 2);

    size_t length;
    uint32_t linked_sum = 0;
    const char *link = image_section_bytes(file, ".gnu_debuglink", &length);
    g_autofree char *real = realpath(file->path, NULL);
    if (real && length > sizeof linked_sum && memchr(link, '\0', length)) {
        memcpy(&linked_sum, link + length - sizeof linked_sum, sizeof linked_sum);
        g_autofree char *folder = g_path_get_dirname(real);
        strings_addf(places, "%s/%s", folder, link);
        strings_addf(places, "%s/.debug/%s", folder, link);
        strings_addf(places, DEBUG_ROOT "%s/%s", folder, link);
    }
    EACH (char, path, places) {
        g_autoptr(image) debug = image_has_magic(path) ? image_open(path, NULL) : NULL;
        if (debug && !debug->stripped && (*id ? build_id(debug) == id : checksum(debug) == linked_sum)) {
            image_take_symbols(file, debug);
            return;
        }
    }
}
