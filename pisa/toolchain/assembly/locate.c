#include "pisa/toolchain/assembly/locate.h"

/* A linker that drops unused code keeps a section with such a name, and gives what it dropped address 0. */
#define TABLE ".debug_pisa_pieces"

typedef struct {
    uint64_t start, end;
    uint32_t unit, piece;
} table_entry;

/* "?" drops an entry along with its function's COMDAT group. */
void locate_request(rewrite *r, unsigned number)
{
    for (unsigned i = 0; i < r->unit->pieces->len; i++) {
        const piece *p = &g_array_index(r->unit->pieces, piece, i);
        g_string_append_printf(rewrite_before(r, p->first), ".Lpisa_%u:\n", i);
        g_string_append_printf(rewrite_after(r, p->last),
                               ".Lpisa_%u_end:\n.pushsection " TABLE ",\"?\",@progbits\n"
                               ".quad .Lpisa_%u, .Lpisa_%u_end\n.long %u, %u\n.popsection\n",
                               i, i, i, number, i);
    }
}

/* The bytes of padding that the assembler has put before a jump, or before the comparison that it fuses with.
 */
static size_t leading_padding(const char *bytes, size_t size)
{
    size_t at = 0;
    for (x86_instruction first;
         (first = x86_decode(bytes + at, size - at)).padding && at + first.length < size;)
        at += first.length;
    return at;
}

static void decode_piece(const image *library, unit *u, piece *p)
{
    size_t available;
    const char *bytes = image_code_at(library, p->address, &available);
    const size_t size = p->end - p->address;
    p->linked = size > 0 && size <= available;
    p->code = u->code->len;
    for (size_t at = p->linked && p->site < 0 ? leading_padding(bytes, size) : 0; p->linked && at < size;) {
        const x86_instruction facts = x86_decode(bytes + at, size - at);
        g_array_append_val(u->code, facts);
        at = facts.known ? at + facts.length : size;
    }
    p->count = u->code->len - p->code;
}

static void locate_in(const image *library, const image *part, const GPtrArray *units)
{
    size_t length;
    const char *table = image_section_bytes(part, TABLE, &length);
    for (size_t at = 0; at + sizeof(table_entry) <= length; at += sizeof(table_entry)) {
        table_entry entry;
        memcpy(&entry, table + at, sizeof entry);
        unit *u = entry.unit < units->len ? units->pdata[entry.unit] : NULL;
        if (!u || entry.start == 0 || entry.piece >= u->pieces->len)
            continue;
        piece *p = &g_array_index(u->pieces, piece, entry.piece);
        p->address = part->base + entry.start;
        p->end = part->base + entry.end;
        decode_piece(library, u, p);
    }
}

void locate_pieces(const image *library, const GPtrArray *units)
{
    for (const image *part = library; part; part = part->next)
        locate_in(library, part, units);
    EACH (unit, u, units)
        EACH_VALUE (piece, p, u->pieces)
            if (p->site >= 0 && p->address == 0)
                g_array_index(u->sites, unit_site, p->site).dropped = true;
}
