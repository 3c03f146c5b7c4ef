#include "base/binary/image.h"
#include "base/binary/sites.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <gelf.h>

enum { SECTION_SHIFT = 40, PART_SHIFT = 40, MAX_DATA_WORDS = 512 };

typedef struct {
    uint64_t place, value; /* `value` is 0 for a symbol of another file */
    const char *name;
} relocation;

/* One section, with its bytes if it has any. */
typedef struct {
    Elf_Scn *scn;
    GElf_Shdr header;
    const char *name, *bytes;
    size_t length;
    uint64_t address;
} section;

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static uint64_t section_base(const image *file, size_t index)
{
    return file->relocatable ? (uint64_t)index << SECTION_SHIFT : file->base;
}

/* Steps to the next section; start with a zeroed one. */
static bool next_section(const image *file, section *s)
{
    size_t names = 0;
    s->scn = elf_nextscn(file->elf, s->scn);
    if (!s->scn || !gelf_getshdr(s->scn, &s->header) || elf_getshdrstrndx(file->elf, &names) != 0)
        return false;
    const char *name = elf_strptr(file->elf, names, s->header.sh_name);
    const unsigned type = s->header.sh_type;
    const Elf_Data *data = type == SHT_PROGBITS || type == SHT_NOTE || type == SHT_X86_64_UNWIND
                               ? elf_rawdata(s->scn, NULL)
                               : NULL;
    s->name = name ? name : "";
    s->bytes = data ? data->d_buf : NULL;
    s->length = s->bytes ? data->d_size : 0;
    s->address = section_base(file, elf_ndxscn(s->scn)) + s->header.sh_addr;
    return true;
}

static bool find_section(const image *file, uint64_t address, section *s)
{
    while (file->next && address >= file->next->base)
        file = file->next;
    /* An object may have a section for each of many functions. */
    const size_t index = file->relocatable ? address >> SECTION_SHIFT : 0;
    *s = (section){index > 1 ? elf_getscn(file->elf, index - 1) : NULL};
    for (bool more = true; more && next_section(file, s); more = !file->relocatable)
        if ((s->header.sh_flags & SHF_ALLOC) && address - s->address < s->length)
            return true;
    return false;
}

static void symbol_free(symbol *item)
{
    g_free(item->name);
    g_free(item);
}

static int compare_symbols(const void *a, const void *b)
{
    return ORDER((*(symbol *const *)a)->address, (*(symbol *const *)b)->address);
}

static int compare_relocations(const void *a, const void *b)
{
    return ORDER(((const relocation *)a)->place, ((const relocation *)b)->place);
}

static int compare_sites(const void *a, const void *b)
{
    return ORDER((*(site *const *)a)->start, (*(site *const *)b)->start);
}

symbol *image_add_symbol(image *file, const char *name, uint64_t address)
{
    symbol *item = g_new(symbol, 1);
    *item = (symbol){g_strdup(name), address};
    g_ptr_array_add(file->symbols, item);
    return item;
}

/* Of two names for one function, a reader would sooner know "swab" than "__GI_swab". */
static bool is_plainer(const symbol *a, const symbol *b)
{
    return a->global != b->global ? a->global : strspn(a->name, "_") < strspn(b->name, "_");
}

void image_index_symbols(image *file)
{
    g_ptr_array_sort(file->symbols, compare_symbols);
    GPtrArray *functions = file->functions;
    g_ptr_array_set_size(functions, 0);
    EACH (symbol, item, file->symbols) {
        const symbol *last = functions->len ? functions->pdata[functions->len - 1] : NULL;
        if (item->function && (!last || last->address != item->address))
            g_ptr_array_add(functions, item);
        else if (item->function && is_plainer(item, last))
            functions->pdata[functions->len - 1] = item;
    }
}

void image_join(image *file, image *other)
{
    image *last = file;
    while (last->next)
        last = last->next;
    last->next = other;
    other->base = last->base + ((uint64_t)1 << PART_SHIFT);
    EACH (symbol, item, other->symbols)
        item->address += other->base;
    EACH (site, each, other->sites) {
        each->start += other->base;
        each->end += other->base;
    }
    EACH_VALUE (relocation, patch, other->relocations)
        g_array_append_val(file->relocations,
                           ((relocation){patch->place + other->base,
                                         patch->value ? patch->value + other->base : 0, patch->name}));
    g_ptr_array_extend_and_steal(file->symbols, g_steal_pointer(&other->symbols));
    g_ptr_array_extend_and_steal(file->sites, g_steal_pointer(&other->sites));
    other->symbols = g_ptr_array_new();
    other->sites = g_ptr_array_new();
    g_ptr_array_set_size(other->functions, 0);
    image_index_symbols(file);
}

void image_take_symbols(image *file, image *other)
{
    GPtrArray *own = file->symbols;
    file->symbols = other->symbols;
    other->symbols = own;
    file->stripped = false;
    image_index_symbols(file);
    image_index_symbols(other);
}

/* With over 65,279 sections, their numbers are in a table beside that of the symbols. NULL if there is none.
 */
static Elf_Data *long_indices(const image *file)
{
    for (section s = {0}; next_section(file, &s);)
        if (s.header.sh_type == SHT_SYMTAB_SHNDX)
            return elf_getdata(s.scn, NULL);
    return NULL;
}

/* Gives its section: SHN_UNDEF if it is in none, or cannot be read. */
static size_t read_symbol(Elf_Data *symbols, Elf_Data *indices, int number, GElf_Sym *entry)
{
    Elf32_Word index = 0;
    if (!gelf_getsymshndx(symbols, indices, number, entry, &index))
        *entry = (GElf_Sym){0};
    return entry->st_shndx == SHN_XINDEX     ? index
           : entry->st_shndx < SHN_LORESERVE ? entry->st_shndx
                                             : SHN_UNDEF;
}

static void read_symbols(image *file, unsigned type)
{
    Elf_Data *indices = type == SHT_SYMTAB ? long_indices(file) : NULL;
    for (section s = {0}; next_section(file, &s);) {
        Elf_Data *data = s.header.sh_type == type ? elf_getdata(s.scn, NULL) : NULL;
        GElf_Sym entry;
        for (int i = 0; data && gelf_getsym(data, i, &entry); i++) {
            const size_t index = read_symbol(data, indices, i, &entry);
            const char *name = elf_strptr(file->elf, s.header.sh_link, entry.st_name);
            if (!name || !*name || index == SHN_UNDEF)
                continue;
            symbol *item = image_add_symbol(file, name, section_base(file, index) + entry.st_value);
            item->size = entry.st_size;
            item->global = GELF_ST_BIND(entry.st_info) != STB_LOCAL;
            item->entry = GELF_ST_TYPE(entry.st_info) == STT_FUNC;
            item->resolver = GELF_ST_TYPE(entry.st_info) == STT_GNU_IFUNC;
            item->function = item->entry && entry.st_size > 0;
        }
    }
}

static void read_relocations(image *file, const section *s, Elf_Data *indices)
{
    Elf_Scn *table = elf_getscn(file->elf, s->header.sh_link);
    Elf_Data *data = elf_getdata(s->scn, NULL), *symbols = table ? elf_getdata(table, NULL) : NULL;
    GElf_Shdr table_header;
    GElf_Rela entry;
    for (int i = 0; data && gelf_getrela(data, i, &entry); i++) {
        relocation item = {section_base(file, s->header.sh_info) + entry.r_offset, (uint64_t)entry.r_addend,
                           ""};
        GElf_Sym target;
        if (GELF_R_SYM(entry.r_info) && symbols && gelf_getshdr(table, &table_header) &&
            gelf_getsym(symbols, (int)GELF_R_SYM(entry.r_info), &target)) {
            const char *name = elf_strptr(file->elf, table_header.sh_link, target.st_name);
            item.name = name ? name : "";
            const size_t index = read_symbol(symbols, indices, (int)GELF_R_SYM(entry.r_info), &target);
            item.value =
                target.st_shndx == SHN_UNDEF ? 0 : item.value + section_base(file, index) + target.st_value;
        }
        g_array_append_val(file->relocations, item);
    }
}

static const relocation *relocation_at(const image *file, uint64_t place)
{
    const relocation key = {.place = place};
    if (file->relocations->len == 0)
        return NULL;
    return bsearch(&key, file->relocations->data, file->relocations->len, sizeof key, compare_relocations);
}

typedef struct {
    const image *file;
    const section *records;
} site_context;

static uint64_t resolve_site(const void *context, size_t offset)
{
    const site_context *c = context;
    const relocation *patch =
        c->file->relocatable ? relocation_at(c->file, c->records->address + offset) : NULL;
    uint64_t stored;
    memcpy(&stored, c->records->bytes + offset, sizeof stored);
    return patch ? patch->value : stored;
}

static const char *machine_name(unsigned number)
{
    switch (number) {
    case EM_386:
    case EM_X86_64:
        return "32-bit x86";
    case EM_ARM:
        return "32-bit ARM";
    case EM_AARCH64:
        return "64-bit ARM";
    case EM_RISCV:
        return "RISC-V";
    case EM_PPC64:
        return "POWER";
    default:
        return text_intern("number %u", number);
    }
}

static bool check_header(image *file, GError **error)
{
    GElf_Ehdr header;
    const size_t length = g_mapped_file_get_length(file->file);
    if (!file->elf || !gelf_getehdr(file->elf, &header))
        return FAIL(error, STATUS_INPUT, "%s: a truncated or damaged ELF file. Build or copy it again.",
                    file->name);
    if (header.e_machine != EM_X86_64 || gelf_getclass(file->elf) != ELFCLASS64)
        return FAIL(error, STATUS_INPUT, "%s: an ELF file for another machine: %s. Build it for x86-64.",
                    file->name, machine_name(header.e_machine));
    if (header.e_shoff == 0)
        return FAIL(error, STATUS_INPUT, "%s: stripped of its section headers. Use an unstripped build.",
                    file->name);
    file->relocatable = header.e_type == ET_REL;
    bool whole = header.e_shoff <= length && header.e_shnum * sizeof(Elf64_Shdr) <= length - header.e_shoff;
    for (section s = {0}; whole && next_section(file, &s);)
        whole = s.header.sh_type == SHT_NOBITS ||
                (s.header.sh_offset <= length && s.header.sh_size <= length - s.header.sh_offset);
    return whole ||
           FAIL(error, STATUS_INPUT, "%s: a truncated ELF file. Build or copy it again.", file->name);
}

static bool read_contents(image *file, GError **error)
{
    read_symbols(file, SHT_SYMTAB);
    file->stripped = file->symbols->len == 0;
    if (file->stripped)
        read_symbols(file, SHT_DYNSYM);
    image_index_symbols(file);

    Elf_Data *indices = file->relocatable ? long_indices(file) : NULL;
    for (section s = {0}; next_section(file, &s);)
        if (s.header.sh_type == SHT_RELA && !g_str_has_prefix(s.name, ".rela.debug"))
            read_relocations(file, &s, indices);
    g_array_sort(file->relocations, compare_relocations);

    for (section s = {0}; next_section(file, &s);)
        if (text_among(s.name, PISA_SITE_SECTION " " KEPT_SITE_SECTION) &&
            !sites_read(s.bytes, s.length, resolve_site, &(site_context){file, &s}, file->sites))
            return FAIL(error, STATUS_INPUT,
                        "%s: its site records are damaged. Build it again with this pisa.", file->name);
    g_ptr_array_sort(file->sites, compare_sites);
    while (!file->relocatable && file->sites->len > 0 && ((site *)file->sites->pdata[0])->start == 0)
        g_ptr_array_remove_index(file->sites, 0); /* the linker dropped its code */
    return true;
}

bool image_has_magic(const char *path)
{
    return file_starts_with(path, ELFMAG, SELFMAG);
}

image *image_open(const char *path, GError **error)
{
    return image_open_as(path, path, error);
}

image *image_open_as(const char *path, const char *name, GError **error)
{
    g_autoptr(image) file = g_new0(image, 1);
    file->path = g_strdup(path);
    file->name = text_keep(name);
    file->symbols = g_ptr_array_new_with_free_func((GDestroyNotify)symbol_free);
    file->functions = g_ptr_array_new();
    file->relocations = g_array_new(FALSE, FALSE, sizeof(relocation));
    file->sites = g_ptr_array_new_with_free_func((GDestroyNotify)site_free);
    file->file = g_mapped_file_new(path, FALSE, NULL);
    if (!file->file || g_mapped_file_get_length(file->file) > LIMIT_ELF_BYTES)
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: unreadable, or over the limit of %zu MiB. Name an object file.", name,
                         LIMIT_ELF_BYTES / MIB);
    elf_version(EV_CURRENT);
    file->elf = elf_memory(g_mapped_file_get_contents(file->file), g_mapped_file_get_length(file->file));
    return check_header(file, error) && read_contents(file, error) ? g_steal_pointer(&file) : NULL;
}

void image_free(image *file)
{
    g_clear_pointer(&file->next, image_free);
    elf_end(file->elf);
    if (file->file)
        g_mapped_file_unref(file->file);
    g_ptr_array_unref(file->sites);
    g_array_unref(file->relocations);
    g_ptr_array_unref(file->functions);
    g_ptr_array_unref(file->symbols);
    g_free(file->path);
    g_free(file);
}

void image_rename(image *file, GHashTable *names)
{
    EACH (symbol, item, file->symbols) {
        const char *name = g_hash_table_lookup(names, item->name);
        if (name) {
            g_free(item->name);
            item->name = g_strdup(name);
        }
    }
    EACH_VALUE (relocation, patch, file->relocations) {
        const char *name = g_hash_table_lookup(names, patch->name);
        patch->name = name ? text_keep(name) : patch->name;
    }
}

const symbol *image_symbol(const image *file, const char *name)
{
    EACH (symbol, item, file->symbols)
        if (g_str_equal(item->name, name))
            return item;
    return NULL;
}

const symbol *image_function_at(const image *file, uint64_t address)
{
    unsigned low = 0, high = file->functions->len;
    while (low < high) {
        unsigned middle = (low + high) / 2;
        if (((const symbol *)file->functions->pdata[middle])->address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    const symbol *found = low ? file->functions->pdata[low - 1] : NULL;
    return found && address - found->address < found->size ? found : NULL;
}

uint64_t image_pointer_at(const image *file, uint64_t address)
{
    const relocation *patch = relocation_at(file, address);
    uint64_t stored = 0;
    section s;
    if (!patch && find_section(file, address, &s) && address - s.address + sizeof stored <= s.length)
        memcpy(&stored, s.bytes + (address - s.address), sizeof stored);
    return patch ? patch->value : stored;
}

const char *image_name_at(const image *file, uint64_t address)
{
    const relocation *patch = relocation_at(file, address);
    return patch && *patch->name ? patch->name : NULL;
}

uint64_t image_branch_target(const image *file, uint64_t end, const x86_instruction *branch,
                             const char **name)
{
    /* The linker patches only displacements of four bytes, and they end their instruction. */
    const relocation *patch = file->relocatable && branch->length > 4 ? relocation_at(file, end - 4) : NULL;
    if (!patch)
        return end + (uint64_t)branch->displacement;
    if (name)
        *name = patch->name;
    return patch->value ? patch->value + 4 : 0;
}

const char *image_code_at(const image *file, uint64_t address, size_t *available)
{
    section s;
    const bool found = find_section(file, address, &s) && (s.header.sh_flags & SHF_EXECINSTR);
    *available = found ? s.length - (address - s.address) : 0;
    return found ? s.bytes + (address - s.address) : NULL;
}

const char *image_section_bytes(const image *file, const char *name, size_t *length)
{
    for (section s = {0}; next_section(file, &s);)
        if (g_str_equal(s.name, name)) {
            *length = s.length;
            return s.bytes;
        }
    *length = 0;
    return NULL;
}

GArray *image_code_sections(const image *file)
{
    GArray *addresses = VALUES_NEW(uint64_t);
    for (section s = {0}; next_section(file, &s);)
        if ((s.header.sh_flags & SHF_EXECINSTR) && s.length > 0)
            g_array_append_val(addresses, s.address);
    return addresses;
}

uint64_t image_section_address(const image *file, const char *name)
{
    for (section s = {0}; next_section(file, &s);)
        if (g_str_equal(s.name, name))
            return s.address;
    return 0;
}

uint64_t image_offset(const image *file, uint64_t address)
{
    return file->relocatable ? address & (((uint64_t)1 << SECTION_SHIFT) - 1) : address;
}

void image_data_words(const image *file, GArray *words)
{
    for (section s = {0}; next_section(file, &s);)
        if (g_str_has_prefix(s.name, ".rodata") || g_str_equal(s.name, ".data")) {
            size_t skip = MIN(s.length, (size_t)(-s.address % 8));
            g_array_append_vals(words, s.bytes + skip, (unsigned)MIN((s.length - skip) / 8, MAX_DATA_WORDS));
        }
}

void image_checksum(const image *file, GChecksum *sum)
{
    for (section s = {0}; next_section(file, &s);)
        if ((s.header.sh_flags & SHF_ALLOC) && s.header.sh_type == SHT_PROGBITS && s.length > 0)
            g_checksum_update(sum, (const unsigned char *)s.bytes, (gssize)s.length);
    if (file->next)
        image_checksum(file->next, sum);
}

const char *image_code_digest(const char *path)
{
    g_autoptr(image) file = image_has_magic(path) ? image_open(path, NULL) : NULL;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
    if (file)
        image_checksum(file, sum);
    return file ? text_keep(g_checksum_get_string(sum)) : NULL;
}
