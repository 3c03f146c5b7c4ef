#include "base/binary/bounds.h"
#include <inttypes.h>

static symbol *add_nameless(image *file, uint64_t address)
{
    g_autofree char *name = g_strdup_printf("sub_%" PRIx64, image_offset(file, address));
    symbol *added = image_add_symbol(file, name, address);
    added->entry = true;
    return added;
}

static int32_t word_at(const char *bytes)
{
    int32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* The table for unwinding has every function's start, and leads to a record with its size. The linkers all
 * write both as 32-bit offsets; any other encoding is left alone. */
static void add_unwound(image *file)
{
    static const char USUAL_ENCODINGS[] = {1, 0x1b, 0x03, 0x3b};
    enum { TABLE_START = 12, ROW = 8, START_FIELD = 8, SIZE_FIELD = 12, RECORD = 16 };
    size_t table_length, records_length;
    const char *table = image_section_bytes(file, ".eh_frame_hdr", &table_length),
               *records = image_section_bytes(file, ".eh_frame", &records_length);
    if (table_length < TABLE_START || records_length < RECORD || memcmp(table, USUAL_ENCODINGS, 4) != 0)
        return;
    const uint64_t table_address = image_section_address(file, ".eh_frame_hdr"),
                   records_address = image_section_address(file, ".eh_frame"),
                   text = image_section_address(file, ".text"); /* the stubs for other files come before it */
    for (size_t at = TABLE_START; at + ROW <= table_length; at += ROW) {
        const uint64_t start = table_address + (uint64_t)word_at(table + at),
                       record = table_address + (uint64_t)word_at(table + at + 4) - records_address;
        if (record > records_length - RECORD || start < text || image_function_at(file, start) ||
            records_address + record + START_FIELD + (uint64_t)word_at(records + record + START_FIELD) !=
                start)
            continue;
        symbol *added = add_nameless(file, start);
        added->size = (uint32_t)word_at(records + record + SIZE_FIELD);
        added->function = added->size > 0;
    }
}

/* Each runs up to the next function, or to the end of its section. */
static void size_the_rest(image *file)
{
    uint64_t next = UINT64_MAX, last = UINT64_MAX;
    for (unsigned i = file->symbols->len; i-- > 0;) {
        symbol *item = file->symbols->pdata[i];
        if (last > item->address)
            next = last;
        size_t available = 0;
        if (!item->function && (item->entry || item->resolver || (item->global && item->size == 0)) &&
            !image_function_at(file, item->address) && image_code_at(file, item->address, &available)) {
            item->size = item->size ? item->size : MIN(available, next - item->address);
            item->function = true;
        }
        if (item->function)
            last = item->address;
    }
    image_index_symbols(file);
}

void image_complete_functions(image *file)
{
    size_the_rest(file);
    if (file->stripped && !file->relocatable)
        add_unwound(file);
    g_autoptr(GArray) sections = image_code_sections(file);
    const bool has_none = file->functions->len == 0;
    EACH_VALUE (uint64_t, start, sections)
        if (file->relocatable && has_none)
            add_nameless(file, *start);
    image_index_symbols(file);
    size_the_rest(file);
}
