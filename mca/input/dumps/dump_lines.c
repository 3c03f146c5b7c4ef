#include "mca/input/dumps/dump_lines.h"
#include "base/binary/sites.h"
#include "mca/input/dialects/dialect.h"
#include "base/support/pattern.h"
#include "base/x86/decode.h"
#include "base/x86/syntax.h"

#define HEX "[0-9a-f]"
#define ARROWS "[\\h|/\\\\>+X,'\\x80-\\xff-]*+" /* drawn from jumps to their targets */
#define BYTES "(?:" HEX "{2}(?:\\h|$))"

static const char PERF_VIEW[] = "perf's view";

const char *dump_tool(const char *text)
{
    static const char *const SIGNS[][2] = {
        {"^\\h*+[\\d.]++[ \\d.]*? :\\h++" HEX "++:", "perf annotate"},
        {"^\\h*+Percent\\b|(\xe2\x86\x91|\xe2\x86\x93) j", PERF_VIEW},
        {"^[^\\s`]++`.*:$|\\[0x" HEX "++\\] <\\+\\d", "lldb"},
        {"^(=>|->)?\\h*+0x" HEX "++( <.*>)?:\\h", "gdb"},
        /* An address of two digits could also be a label, so such a line alone does not decide. */
        {"^" HEX "{8,16} <.*>(:$| \\w)|^ *+" HEX "++:\\h++" BYTES "++\\h*+[a-z]|^ ++(" HEX "{2,}: *+\\t|" HEX
         "{4,}: )",
         "objdump"},
    };
    const bool has_directives = pattern_matches("^\\h*+\\.(globl|text|p2align|cfi_startproc)\\b", text);
    if (strstr(text, PISA_SITE_SECTION) ||
        (has_directives && !pattern_matches("^" HEX "{8,16} <.*>:$", text)))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNS); i++)
        if (pattern_matches(SIGNS[i][0], text))
            return SIGNS[i][1];
    return NULL;
}

typedef struct {
    GArray *lines;
    char *function;
    unsigned origin;
} parser;

static dump_line *add(const parser *p, dump_kind kind, const char *text)
{
    const dump_line line = {kind, p->origin, g_strstrip(g_strdup(text))};
    g_array_append_val(p->lines, line);
    return &g_array_index(p->lines, dump_line, p->lines->len - 1);
}

static void start_function(parser *p, const char *name)
{
    g_free(p->function);
    p->function = g_strdup(name);
    add(p, DUMP_FUNCTION, name);
}

static bool take_heading(parser *p, const char *line)
{
    g_auto(GStrv) name = pattern_groups("(?|^[\\h:|\\d\\x80-\\xff]*?(?<!\\w)" HEX
                                        "{8,16} <(.+)>(?: \\(File Offset: \\w++\\))?:\\h*+$|"
                                        "^Dump of assembler code for function (.+):|^\\S+?`(.+):$)",
                                        line);
    g_auto(GStrv) label = pattern_groups("^<(L\\d++)>:", line);
    if (label)
        add(p, DUMP_LABEL, label[1]);
    else if (name && *name[1] != '.' && !g_str_has_prefix(name[1], "pisa."))
        start_function(p, name[1]);
    else if (pattern_matches("Disassembly of section|^Samples: ", line))
        add(p, DUMP_SECTION, "");
    else if (pattern_matches("^\\h*+(#|//|;)\\h*+(LLVM-MCA|OSACA)-(BEGIN|END)", line))
        add(p, DUMP_MARKER, line + strspn(line, " \t#/;"));
    else
        return name ||
               pattern_matches("^\\h*+($|#|\\.\\.\\.$)|file format|^End of assembler dump|^\\(gdb\\)|^\\$ ",
                               line);
    return true;
}

static void take_relocation(const parser *p, const char *text)
{
    g_auto(GStrv) parts = pattern_groups(
        "\\b(?:R_X86_64|IMAGE_REL_AMD64|X86_64_RELOC)_\\w++\\h++(.+?)([-+]0x" HEX "++)?$", text);
    for (unsigned i = p->lines->len; parts && i-- > 0;) {
        dump_line *line = &g_array_index(p->lines, dump_line, i);
        if (line->kind != DUMP_INSTRUCTION)
            continue;
        g_free(line->relocation);
        line->relocation = g_strdup(parts[1]);
        break;
    }
}

static bool looks_like_source(const char *text)
{
    return pattern_matches("^[^#<;]*+;\\h*+(/[/*].*)?$|^[^#<;]*?(=|\\h\\{\\h*+$)", text);
}

static bool looks_like_an_instruction(const char *text)
{
    g_auto(GStrv) parts = pattern_groups("^\\h*+([a-z][a-z\\d]*+|\\{\\w++\\})(?:\\h++(.*))?$", text);
    if (!parts || looks_like_source(text))
        return false;
    if (x86_is_prefix(parts[1]))
        return true;
    if (x86_is_mnemonic(parts[1]) && (!*parts[2] || x86_takes_label(parts[1]) || g_ascii_isdigit(*parts[2])))
        return true;
    return dialect_of_operands(parts[2]) == SYNTAX_ATT ||
           (dialect_of_operands(parts[2]) == SYNTAX_INTEL &&
            (x86_is_mnemonic(parts[1]) || *parts[1] == 'v') && !strchr(text, '('));
}

static bool take_addressed(parser *p, const char *line)
{
    enum { SHARE = 1, ADDRESS, PLACE, RAW, TEXT };
    g_auto(GStrv) parts = pattern_groups(
        "^\\h*+(?:([\\d.]++)[ \\d.]*? :\\h++|[=-]>\\h*+)?(?:[\\w.-]++\\[)?(?:0x)?(" HEX "++)\\]?"
        "(?| <(.*?)>:?(?=\\h)|:(?=\\h))" ARROWS "(" BYTES "*+)\\h*+(.*)",
        line);
    if (!parts || (!*parts[RAW] && looks_like_source(parts[TEXT])))
        return false;
    pattern_replace(&parts[PLACE], "(\\+|^-)(0x)?" HEX "++$", "");
    if (*parts[PLACE] && g_strcmp0(parts[PLACE], p->function) != 0)
        start_function(p, parts[PLACE]);
    g_autofree char *whole = g_strdup(parts[TEXT]);
    pattern_replace(&parts[TEXT], "(^|\\h(" HEX "++: ++)?)(R_X86_64|IMAGE_REL_AMD64|X86_64_RELOC)_.*", "");
    if (*parts[TEXT]) { /* and not the rest of a long instruction's bytes */
        dump_line *added =
            add(p, DUMP_INSTRUCTION, g_str_has_prefix(parts[RAW], "64 67 90") ? "addr32 nop" : parts[TEXT]);
        added->addressed = true;
        added->address = g_ascii_strtoull(parts[ADDRESS], NULL, 16);
        added->samples = g_ascii_strtod(parts[SHARE], NULL);
    }
    take_relocation(p, whole);
    return true;
}

/* There only the targets of jumps have addresses. */
static bool take_from_perf_view(const parser *p, const char *line)
{
    enum { SHARE = 1, ADDRESS, TEXT };
    g_auto(GStrv) parts = pattern_groups(
        "^\\h*+(?:(?!" BYTES "{2}|" BYTES
        "\\h*+ret)(\\d++(?:\\.\\d++)?)(?:\\h++\\d++\\.\\d++)*+(?!\\w|:))?[\\h|\\x80-\\xff]*+(?:(" HEX
        "++):)?[\\h\\x80-\\xff]*+" BYTES "*+\\h*+(.*)",
        line);
    if (!parts || !looks_like_an_instruction(g_strstrip(parts[TEXT])))
        return false;
    dump_line *added = add(p, DUMP_INSTRUCTION, parts[TEXT]);
    added->addressed = *parts[ADDRESS];
    added->address = g_ascii_strtoull(parts[ADDRESS], NULL, 16);
    added->samples = g_ascii_strtod(parts[SHARE], NULL);
    return true;
}

static void line_clear(void *line)
{
    g_free(((dump_line *)line)->text);
    g_free(((dump_line *)line)->relocation);
}

GArray *dump_lines(const numbered_text *source, const char *tool)
{
    parser p = {VALUES_NEW(dump_line)};
    g_array_set_clear_func(p.lines, line_clear);
    EACH_VALUE (numbered_line, line, source) {
        p.origin = line->origin;
        if (take_heading(&p, line->text))
            continue;
        if (!(tool == PERF_VIEW ? take_from_perf_view(&p, line->text) : take_addressed(&p, line->text)))
            add(&p, looks_like_an_instruction(line->text) ? DUMP_LOOSE : DUMP_SOURCE, line->text);
    }
    g_free(p.function);
    return p.lines;
}
