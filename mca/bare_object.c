#include "mca/bare_object.h"
#include "base/support/system/files.h"
#include <elf.h>

#define NAMES "\0.text\0.shstrtab"

typedef struct {
    Elf64_Ehdr header;
    Elf64_Shdr none, text, name_table;
    char names[sizeof NAMES + 7];
} headers;

bool bare_object_write(const char *path, const GString *code, GError **error)
{
    const headers start = {
        .header = {{ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64, ELFDATA2LSB, EV_CURRENT},
                   .e_type = ET_REL,
                   .e_machine = EM_X86_64,
                   .e_version = EV_CURRENT,
                   .e_shoff = offsetof(headers, none),
                   .e_ehsize = sizeof(Elf64_Ehdr),
                   .e_shentsize = sizeof(Elf64_Shdr),
                   .e_shnum = 3,
                   .e_shstrndx = 2},
        .text = {.sh_name = 1,
                 .sh_type = SHT_PROGBITS,
                 .sh_flags = SHF_ALLOC | SHF_EXECINSTR,
                 .sh_offset = sizeof(headers),
                 .sh_size = code->len},
        .name_table = {.sh_name = 1 + sizeof ".text",
                       .sh_type = SHT_STRTAB,
                       .sh_offset = offsetof(headers, names),
                       .sh_size = sizeof NAMES},
        .names = NAMES,
    };
    g_autoptr(GString) bytes = g_string_new_len((const char *)&start, sizeof start);
    g_string_append_len(bytes, code->str, (gssize)code->len);
    return file_write_bytes(path, bytes->str, bytes->len, error);
}
