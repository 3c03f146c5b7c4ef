#include "base/binary/archive.h"
#include "base/binary/demangle.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <ar.h>
#include <gelf.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Elf, elf_end)

bool archive_has_magic(const char *path)
{
    return file_starts_with(path, ARMAG, SARMAG);
}

/* Adds the names that the member defines for code. Gives whether `function` is among them. */
static bool list_functions(Elf *member, const char *function, GPtrArray *names)
{
    bool found = false;
    GElf_Shdr header;
    for (Elf_Scn *s = NULL; (s = elf_nextscn(member, s)) && gelf_getshdr(s, &header);) {
        Elf_Data *data = header.sh_type == SHT_SYMTAB ? elf_getdata(s, NULL) : NULL;
        GElf_Sym entry;
        for (int i = 0; data && gelf_getsym(data, i, &entry); i++) {
            const char *name = elf_strptr(member, header.sh_link, entry.st_name);
            const unsigned type = GELF_ST_TYPE(entry.st_info);
            const bool code = type == STT_FUNC || type == STT_GNU_IFUNC ||
                              (type == STT_NOTYPE && GELF_ST_BIND(entry.st_info) != STB_LOCAL);
            if (!name || !code || entry.st_shndx == SHN_UNDEF)
                continue;
            strings_add(names, demangle(name));
            found |= function && symbol_is_named(name, function);
        }
    }
    return found;
}

typedef struct {
    GPtrArray *names; /* of all functions */
    unsigned members;
    const char *name, *bytes; /* of the member that was found */
    size_t length;
} search;

static void search_members(Elf *archive, const char *function, search *s)
{
    for (Elf_Cmd command = ELF_C_READ_MMAP; command != ELF_C_NULL;) {
        g_autoptr(Elf) member = elf_begin(-1, command, archive);
        const Elf_Arhdr *header = member ? elf_getarhdr(member) : NULL;
        if (!header)
            return;
        if (elf_kind(member) == ELF_K_ELF) {
            s->members++;
            if ((list_functions(member, function, s->names) || !function) && !s->bytes) {
                s->name = text_keep(header->ar_name);
                s->bytes = elf_rawfile(member, &s->length);
            }
        }
        command = elf_next(member);
    }
}

image *archive_open_member(const char *path, const char *name, const char *function, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    const size_t length = file ? g_mapped_file_get_length(file) : 0;
    if (!file || length > LIMIT_ELF_BYTES)
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: unreadable, or over the limit of %zu MiB. Name an object file.", name,
                         LIMIT_ELF_BYTES / MIB);
    elf_version(EV_CURRENT);
    char *start = g_mapped_file_get_contents(file);
    g_autoptr(Elf) archive = elf_memory(start, length);
    g_autoptr(GPtrArray) names = strings_new();
    search s = {names};
    if (archive)
        search_members(archive, function, &s);

    const char *hint = text_suggest(function ? function : "", names);
    g_autofree char *copy = scratch_path("member.o");
    if (s.members == 0 || (s.bytes && s.length > length - (size_t)(s.bytes - start)))
        error_set(error, STATUS_INPUT,
                  "%s: an archive that is damaged, or holds no ELF objects. Build it again for Linux, "
                  "without -flto.",
                  name);
    else if (!function && s.members > 1)
        error_set(error, STATUS_INPUT, "%s: an archive of %u objects. Name a function with --function. %s",
                  name, s.members, hint);
    else if (!s.bytes)
        error_set(error, STATUS_INPUT, "%s: it has no function '%s'. %s", name, function, hint);
    else if (file_write_bytes(copy, s.bytes, s.length, error))
        return image_open_as(copy, text_intern("%s(%s)", name, s.name), error);
    return NULL;
}

bool archive_each_member(const char *path, member_taker *take, void *context)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    elf_version(EV_CURRENT);
    g_autoptr(Elf) archive =
        file ? elf_memory(g_mapped_file_get_contents(file), g_mapped_file_get_length(file)) : NULL;
    for (Elf_Cmd command = ELF_C_READ_MMAP; archive && command != ELF_C_NULL;) {
        g_autoptr(Elf) member = elf_begin(-1, command, archive);
        const Elf_Arhdr *header = member ? elf_getarhdr(member) : NULL;
        size_t length = 0;
        const char *bytes = header ? elf_rawfile(member, &length) : NULL;
        if (!header)
            break;
        if (bytes && *header->ar_name != '/' && !take(header->ar_name, bytes, length, context))
            return false;
        command = elf_next(member);
    }
    return true;
}
