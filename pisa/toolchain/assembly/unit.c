#include "pisa/toolchain/assembly/unit.h"
#include "base/support/pattern.h"
#include "proxies/header/code.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

typedef struct {
    unit *unit;
    GHashTable *files;   /* .file number to interned name, for the user's own files */
    GHashTable *entries; /* the interned labels that are declared as functions, or as global */
    const char *function, *place;
    bool labelled;
    bool hand_written; /* between the compiler's APP and NO_APP */
    site *next_site;   /* its record has been seen, and its start has not */
    int site;          /* the one that is open, or -1 */
    bool site_has_code;
    uint64_t in_data; /* a bit for each section on the assembler's stack, the present one lowest */
    bool was_in_data; /* for .previous */
} parser;

static bool is_users_file(const char *name)
{
    return !pattern_matches(
        "intrin\\.h$|^/usr/include/|/include/c\\+\\+/|\\.ya?ml$|(^|/include/)pisa/\\w+\\.h$", name);
}

/* Bytes in a section of data are no code, even in the midst of an asm statement. */
static void follow_sections(parser *p, const statement *s)
{
    const bool now = p->in_data & 1;
    bool next = p->was_in_data;
    if (text_among(s->word, ".section .pushsection"))
        next = !pattern_matches("^\"?\\.text|,\\s*\"\\w*x", s->operands);
    else if (text_among(s->word, ".text .data .bss"))
        next = !g_str_equal(s->word, ".text");
    else if (g_str_equal(s->word, ".popsection"))
        next = (p->in_data >>= 1) & 1;
    else if (!g_str_equal(s->word, ".previous"))
        return;
    if (g_str_equal(s->word, ".pushsection"))
        p->in_data <<= 1;
    p->in_data = (p->in_data & ~(uint64_t)1) | next;
    p->was_in_data = now;
}

static void on_directive(parser *p, const statement *s)
{
    follow_sections(p, s);
    char *rest;
    const unsigned number = (unsigned)g_ascii_strtoull(s->operands, &rest, 10);
    if (g_str_equal(s->word, ".file") && rest != s->operands) {
        g_autofree char *name = statement_last_string(s);
        if (name && is_users_file(name))
            g_hash_table_insert(p->files, GUINT_TO_POINTER(number), (void *)text_keep(name));
    } else if (g_str_equal(s->word, ".loc")) {
        const char *file = g_hash_table_lookup(p->files, GUINT_TO_POINTER(number));
        const unsigned line = (unsigned)g_ascii_strtoull(rest, NULL, 10);
        if (file && line)
            p->place = text_intern("%s:%u", file, line);
    } else if (g_str_has_prefix(s->operands, "\"" PISA_SITE_MAGIC) && !p->next_site && p->site < 0) {
        g_autofree char *text = statement_last_string(s);
        p->next_site = text ? site_parse(text) : NULL;
    }
}

/* Compilers name the labels of code .L12 and .LBB1_2. Their other local labels serve the debugger. */
static bool is_code_label(const char *name)
{
    return !g_str_has_prefix(name, ".L") || g_ascii_isdigit(name[2]) ||
           (g_str_has_prefix(name, ".LBB") && strchr(name, '_'));
}

static void on_label(parser *p, const char *name, unsigned index)
{
    GArray *sites = p->unit->sites;
    if (p->next_site) {
        p->site = (int)sites->len;
        p->site_has_code = false;
        g_array_append_val(sites, ((unit_site){g_steal_pointer(&p->next_site), index, index}));
    } else if (p->site >= 0) {
        g_array_index(sites, unit_site, p->site).end = index;
        p->site = -1;
    } else if (p->unit->by_hand || is_code_label(name)) {
        p->labelled = true;
        if (p->unit->by_hand ? g_hash_table_contains(p->entries, text_keep(name))
                             : *name != '.' && !g_ascii_isdigit(*name))
            p->function = text_keep(name);
    }
}

static int nesting_step(const statement *s)
{
    if (s->kind != STATEMENT_DIRECTIVE)
        return 0;
    return text_among(s->word, ".rept .irp .irpc .macro") - text_among(s->word, ".endr .endm");
}

/* The statement that closes the block that `first` opens. */
static unsigned end_of_block(const unit *u, unsigned first)
{
    unsigned at = first;
    for (int depth = nesting_step(unit_statement(u, at)); depth > 0 && at + 1 < u->statements->len;)
        depth += nesting_step(unit_statement(u, ++at));
    return at;
}

static bool is_bytes(const statement *s)
{
    return s->kind == STATEMENT_DIRECTIVE && text_among(s->word, ".byte .insn");
}

/* The last statement of the piece that starts at `first`. */
static unsigned end_of_piece(const unit *u, unsigned first)
{
    bool until_call = false;
    for (unsigned at = first;; at++) {
        const statement *s = unit_statement(u, at);
        const statement *next = at + 1 < u->statements->len ? unit_statement(u, at + 1) : NULL;
        if (s->kind == STATEMENT_INSTRUCTION)
            until_call = x86_starts_tls_sequence(s->operands) || (until_call && !x86_takes_label(s->word));
        /* Bytes may be a prefix too. */
        const bool open = is_bytes(s) || (s->kind == STATEMENT_INSTRUCTION && x86_is_prefix(s->word));
        if (!next || !(until_call || (open && (next->kind == STATEMENT_INSTRUCTION || is_bytes(next)))))
            return at;
    }
}

static void add_piece(parser *p, unsigned first, unsigned last)
{
    piece added = {first,
                   last,
                   first,
                   p->labelled,
                   p->function,
                   p->place,
                   g_str_has_prefix(p->function, EMULATOR_PREFIX),
                   p->site};
    if (p->site >= 0 && !p->site_has_code)
        added.anchor = g_array_index(p->unit->sites, unit_site, p->site).start;
    p->site_has_code = true;
    p->labelled = false;
    if (!(p->in_data & 1))
        g_array_append_val(p->unit->pieces, added);
}

/* Hand-written code may keep tables in its section. Bytes are instructions where those run into them, or
 * follow them. */
static bool bytes_are_code(const parser *p, unsigned index)
{
    const unit *u = p->unit;
    if (!u->by_hand)
        return p->hand_written;
    for (unsigned at = index; at-- > 0;) {
        const statement *s = unit_statement(u, at);
        if (s->kind == STATEMENT_INSTRUCTION && !pattern_matches("^(ret|jmp|ud2)", s->word))
            return true;
        if (s->kind != STATEMENT_COMMENT && !pattern_matches("^\\.(byte|cfi_)", s->word))
            break;
        if (index - at > X86_LONGEST_INSTRUCTION)
            return false;
    }
    for (unsigned at = index; at < MIN(u->statements->len, index + X86_LONGEST_INSTRUCTION); at++) {
        const statement *s = unit_statement(u, at);
        if (s->kind != STATEMENT_COMMENT && !pattern_matches("^\\.(byte|cfi_)", s->word))
            return s->kind == STATEMENT_INSTRUCTION;
    }
    return false;
}

static void find_entries(parser *p)
{
    EACH (statement, s, p->unit->statements)
        p->unit->by_hand |= s->kind == STATEMENT_COMMENT && g_str_equal(s->word, PLACE_MARK);
    EACH (statement, s, p->unit->statements) {
        if (!p->unit->by_hand || !pattern_matches("^\\.(globa?l\\s|type\\s.*(function|STT_FUNC))", s->text))
            continue;
        g_autoptr(GPtrArray) names = strings_split(s->operands, ", \t");
        EACH (char, name, names)
            g_hash_table_add(p->entries, (void *)text_keep(name));
    }
}

/* Takes the statement at `index` with any that belong to it, and gives the last of those. */
static unsigned take(parser *p, unsigned index)
{
    const statement *s = unit_statement(p->unit, index);
    unsigned last = index;
    if (s->kind == STATEMENT_COMMENT) {
        if (text_among(s->word, "APP NO_APP"))
            p->hand_written = g_str_equal(s->word, "APP");
        else if (g_str_equal(s->word, PLACE_MARK))
            p->place = text_keep(s->operands);
    } else if (s->kind == STATEMENT_LABEL) {
        on_label(p, s->word, index);
    } else if (nesting_step(s) > 0) {
        last = end_of_block(p->unit, index);
        if (!g_str_equal(s->word, ".macro"))
            add_piece(p, index, last);
    } else if (s->kind == STATEMENT_INSTRUCTION ||
               (is_bytes(s) && !(p->in_data & 1) && bytes_are_code(p, index))) {
        last = end_of_piece(p->unit, index);
        add_piece(p, index, last);
    } else {
        on_directive(p, s);
    }
    return last;
}

unit *unit_parse(const char *assembly)
{
    unit *u = g_new(unit, 1);
    *u = (unit){statements_split(assembly), VALUES_NEW(piece), VALUES_NEW(unit_site),
                VALUES_NEW(x86_instruction)};
    g_autoptr(GHashTable) files = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) entries = g_hash_table_new(NULL, NULL);
    parser p = {u, files, entries, .function = "", .labelled = true, .site = -1};
    find_entries(&p);
    for (unsigned i = 0; i < u->statements->len; i++)
        i = take(&p, i);
    g_clear_pointer(&p.next_site, site_free);
    return u;
}

unit *unit_parse_at(const char *assembly, unit_home home)
{
    unit *u = unit_parse(assembly);
    u->home = home;
    return u;
}

void unit_free(unit *u)
{
    g_ptr_array_unref(u->statements);
    g_array_unref(u->pieces);
    EACH_VALUE (unit_site, each, u->sites)
        site_free(each->record);
    g_array_unref(u->sites);
    g_array_unref(u->code);
    g_free(u);
}

bool piece_ends_site(const unit *u, const piece *p)
{
    const piece *last = &g_array_index(u->pieces, piece, u->pieces->len - 1);
    return p->site >= 0 && (p == last || p[1].site != p->site);
}
