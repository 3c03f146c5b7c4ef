#include "mca/input/dumps/dump.h"
#include "mca/input/cxx_names.h"
#include "base/support/pattern.h"
#include "base/x86/syntax.h"
#include <inttypes.h>

#define LABEL ".Lat%u_%" PRIx64

/* A stretch of the dump within which no address comes twice. */
typedef struct {
    numbered_text *out;
    unsigned number, functions;
    GPtrArray *lines;
    GHashTable *addresses;
    bool has_frame; /* the function so far has set up a frame pointer, as unoptimised code does */
} part;

static const dump_line *line_at(const part *p, unsigned index)
{
    return index < p->lines->len ? p->lines->pdata[index] : NULL;
}

/* In an object file, a jump or call that the linker has yet to fill in shows the next instruction as its
 * target. Unoptimised code also really jumps there. */
static bool awaits_linker(const part *p, unsigned index, const char *mnemonic, uint64_t target)
{
    const dump_line *line = line_at(p, index), *next = line_at(p, index + 1), *before = line_at(p, index - 1);
    if (line->relocation)
        return true;
    const bool conditional = *mnemonic == 'j' && !g_str_has_prefix(mnemonic, "jmp");
    if (!line->addressed || target - line->address < 5 || target - line->address > 8 ||
        (next && next->addressed ? next->address != target : target - line->address != 5U + conditional))
        return false;
    return *mnemonic == 'c' || !p->has_frame || (before && pattern_matches("^(pop|leave)", before->text));
}

/* A direct jump or call, with its target as a label or a name; or NULL for any other instruction. */
static char *convert_branch(const part *p, unsigned index, const char *text)
{
    enum { MNEMONIC = 1, ADDRESS, NAME, STUB };
    g_auto(GStrv) parts = pattern_groups("^(?:(?:bnd|notrack|addr32|data16|rex[.\\w]*+|[cd]s)\\h++)*+(j\\w++|"
                                         "call\\w?|loop\\w*+|xbegin)(?:,p[nt])?\\h++"
                                         "(?:(?:0x)?([0-9a-f]++)(?![^\\h])\\h*+)?(?:<(.*?)(?:\\+\\w++)?>|; "
                                         "(?:symbol stub for: )?([^<].*)|;.*)?$",
                                         text);
    if (!parts || (!*parts[ADDRESS] && !*parts[NAME]))
        return NULL;
    pattern_replace(&parts[MNEMONIC], "^jmpq", "jmp"); /* as older disassemblers spell it */
    if (!*parts[ADDRESS] && pattern_matches("^L\\d++$", parts[NAME]))
        return g_strdup_printf("%s .L%u_%s", parts[MNEMONIC], p->functions, parts[NAME]);
    const uint64_t target = g_ascii_strtoull(parts[ADDRESS], NULL, 16);
    const bool unlinked = *parts[ADDRESS] && awaits_linker(p, index, parts[MNEMONIC], target);
    if (*parts[ADDRESS] && !unlinked && !strstr(parts[NAME], "@plt") &&
        g_hash_table_contains(p->addresses, &target))
        return g_strdup_printf("%s " LABEL, parts[MNEMONIC], p->number, target);
    pattern_replace(&parts[NAME], "@plt$", "");
    const char *name = *parts[NAME] ? parts[NAME] : parts[STUB], *relocation = line_at(p, index)->relocation;
    if (unlinked)
        name = relocation ? relocation : "a function that objdump -r would name";
    else if (pattern_matches("\\+\\w++>$", text)) /* the middle of a function is not its start */
        name = "";
    g_autofree char *outside = *name ? g_strdup(name) : g_strconcat("0x", parts[ADDRESS], NULL),
                    *quoted = name_quoted(outside);
    return g_strconcat(parts[MNEMONIC], " ", quoted, NULL);
}

static char *convert_instruction(const part *p, unsigned index)
{
    char *text = g_strdup(line_at(p, index)->text);
    pattern_replace(&text, "\\h(#|\\(File Offset).*", "");
    char *converted = convert_branch(p, index, g_strstrip(text));
    if (!converted && g_str_has_suffix(text, "addr32 nop"))
        converted = g_strdup(X86_MARKER_TAIL);
    if (!converted && pattern_matches("\\(bad\\)|^<unknown>", text))
        converted = g_strdup(X86_NO_INSTRUCTION);
    if (converted) {
        g_free(text);
        return converted;
    }
    /* With --symbolize-operands, the name of an address is at the end of the line. */
    pattern_replace(&text, "(^\\w++\\h++|, )(?=,|\\h*+<)", "\\g<1>0(%rip)");
    pattern_replace(&text, "\\h*+[;<].*", "");
    return text;
}

static void add_line(part *p, unsigned index)
{
    const dump_line *line = line_at(p, index);
    if (line->kind == DUMP_FUNCTION) {
        g_autofree char *name = name_quoted(line->text);
        numbered_add(p->out, line->origin, ".type %s, @function\n%s:", name, name);
        p->has_frame = false;
        p->functions++;
    } else if (line->kind == DUMP_LABEL) {
        numbered_add(p->out, line->origin, ".L%u_%s:", p->functions, line->text);
    } else if (line->kind == DUMP_MARKER) {
        numbered_add(p->out, line->origin, "# %s", line->text);
    } else {
        if (line->addressed)
            numbered_add(p->out, line->origin, LABEL ":", p->number, line->address);
        if (line->samples > 0 && line->samples < 1e12)
            numbered_add(p->out, line->origin, SAMPLE_LABEL "%.0f.%u:", 100 * line->samples, line->origin);
        g_autofree char *text = convert_instruction(p, index);
        numbered_add(p->out, line->origin, "%s", text);
        p->has_frame |= pattern_matches("^movq?\\h++(%rsp, ?%rbp|rbp, ?rsp)", text);
    }
}

static int compare_addresses(const void *a, const void *b)
{
    const uint64_t x = (*(dump_line *const *)a)->address, y = (*(dump_line *const *)b)->address;
    return (x > y) - (x < y);
}

/* gdb's /m lists instructions in the order of their source lines. */
static void put_in_order(GPtrArray *lines)
{
    for (unsigned first = 0, end = 0; first < lines->len; first = end + 1) {
        for (end = first; end < lines->len && ((dump_line *)lines->pdata[end])->addressed;)
            end++;
        qsort(lines->pdata + first, end - first, sizeof *lines->pdata, compare_addresses);
    }
}

static void finish_part(part *p)
{
    put_in_order(p->lines);
    for (unsigned i = 0; i < p->lines->len; i++)
        add_line(p, i);
    g_ptr_array_set_size(p->lines, 0);
    g_hash_table_remove_all(p->addresses);
    p->number++;
}

numbered_text *dump_to_assembly(const numbered_text *source, const char *tool, unsigned *skipped)
{
    g_autoptr(GArray) lines = dump_lines(source, tool);
    unsigned count[DUMP_MARKER + 1] = {0};
    EACH_VALUE (dump_line, line, lines)
        count[line->kind]++;
    const bool has_source = count[DUMP_SOURCE] > 0 || count[DUMP_LOOSE] >= count[DUMP_INSTRUCTION];
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    g_autoptr(GHashTable) addresses = g_hash_table_new(g_int64_hash, g_int64_equal);
    part p = {numbered_new(), 0, 0, kept, addresses};
    *skipped = 0;
    EACH_VALUE (dump_line, line, lines) {
        if (line->kind == DUMP_SECTION ||
            (line->addressed && g_hash_table_contains(addresses, &line->address)))
            finish_part(&p);
        if (line->addressed)
            g_hash_table_add(addresses, &line->address);
        if (line->kind == DUMP_LOOSE && has_source)
            *skipped = *skipped ? *skipped : line->origin;
        else if (line->kind != DUMP_SECTION && line->kind != DUMP_SOURCE)
            g_ptr_array_add(kept, line);
    }
    finish_part(&p);
    return p.out;
}
