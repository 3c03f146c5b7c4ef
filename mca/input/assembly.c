#include "mca/input/assembly.h"
#include "base/binary/sites.h"
#include "mca/input/dialects/dialect.h"
#include "mca/input/dialects/to_gnu.h"
#include "mca/input/outline.h"
#include "mca/input/proposed.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/support/warnings.h"
#include "base/x86/decode.h"
#include "base/x86/syntax.h"

/* Directives that shape instructions. The others only describe, align or export, and are dropped. */
static const char KEPT[] =
    ".att_syntax .set .equ .equiv .eqv .else .elseif .exitm .purgem .altmacro .noaltmacro "
    ".include .nops .insn .error .err";

typedef struct {
    const assembly_request *request;
    clean_assembly *clean;
    GHashTable *defined; /* every label, constant and macro of the text */
    GHashTable *functions, *missing;
    GArray *open_marks;
    unsigned origin;
    int nesting;
    bool intel, declared_intel, any_code;
} cleaner;

#define EMIT(c, ...) numbered_add((c)->clean->lines, (c)->origin, __VA_ARGS__)

static bool is_equation(const statement *s)
{
    return s->kind == STATEMENT_DIRECTIVE && pattern_matches("^[\\w.$]++\\h*+=", s->text);
}

static void follow_syntax(const statement *s, bool *intel)
{
    *intel = g_str_equal(s->word, ".intel_syntax") || (*intel && !g_str_equal(s->word, ".att_syntax"));
}

/* The statement with safe names, and in the spelling of GNU as. */
static statement *respelt(name_table *names, const statement *s, bool intel)
{
    g_autofree char *text = NULL;
    if (s->kind == STATEMENT_LABEL) {
        g_autofree char *name = names_make_safe(names, s->word, intel || *s->word == '$');
        text = g_strconcat(name, ":", NULL);
    } else if (s->kind == STATEMENT_INSTRUCTION) {
        g_autofree char *head = g_strndup(s->text, (size_t)(s->operands - s->text)),
                        *operands = names_make_safe(names, s->operands, intel);
        pattern_replace(&head, "\\G(notrack|bnd|data16|addr32|rex(64|\\.\\w++)?|[cdes]s)(\\h++|$)", "");
        g_autofree char *whole = g_strconcat(head, operands, NULL);
        text = intel ? intel_to_gnu(whole) : g_strdup(whole);
    } else if (s->kind == STATEMENT_DIRECTIVE && text_among(s->word, ".type .globl .global .set .equ")) {
        const size_t length = *s->operands == '"' ? strcspn(s->operands + 1, "\"") + 1 : 0,
                     end = length + strcspn(s->operands + length, ",");
        g_autofree char *name = g_strndup(s->operands, end), *safe = names_make_safe(names, name, intel),
                        *rest = g_str_equal(s->word, ".type")
                                    ? g_strdup(s->operands + end)
                                    : names_make_safe(names, s->operands + end, intel);
        text = g_strconcat(s->word, " ", safe, rest, NULL);
    } else {
        text = g_strdup(s->text);
    }
    statement *changed = statement_new(s->kind, s->line, text, strlen(text));
    for (char *at = changed->word; s->kind == STATEMENT_INSTRUCTION && *at; at++)
        *at = g_ascii_tolower(*at);
    return changed;
}

static GPtrArray *read_statements(cleaner *c, const numbered_text *source)
{
    g_autofree char *text = numbered_joined(source);
    GPtrArray *statements = statements_split(text);
    bool intel = c->intel;
    for (unsigned i = 0; i < statements->len; i++) {
        g_autoptr(statement) given = statements->pdata[i];
        follow_syntax(given, &intel);
        statement *s = statements->pdata[i] = respelt(c->clean->names, given, intel);
        s->line = numbered_origin(source, s->line);
        if (s->kind == STATEMENT_LABEL || is_equation(s))
            g_hash_table_add(c->defined, g_strndup(s->word, strcspn(s->word, "=")));
        else if (text_among(s->word, ".set .equ .equiv .eqv .macro .comm .lcomm .extern"))
            g_hash_table_add(c->defined, g_strndup(s->operands, strcspn(s->operands, ", \t")));
    }
    return statements;
}

static bool on_comment(const cleaner *c, const statement *s, GError **error)
{
    GPtrArray *names = c->clean->marks;
    GArray *open = c->open_marks;
    if (text_among(s->word, "LLVM-MCA-BEGIN OSACA-BEGIN")) {
        g_array_append_val(open, names->len);
        EMIT(c, ".ifndef " BEGIN_MARK "; " BEGIN_MARK ": .endif", names->len, names->len);
        strings_add(names, s->operands);
    } else if (text_among(s->word, "LLVM-MCA-END OSACA-END")) {
        unsigned at = open->len;
        while (at > 0 && *s->operands &&
               !g_str_equal(names->pdata[g_array_index(open, unsigned, at - 1)], s->operands))
            at--;
        if (at == 0)
            return FAIL(error, STATUS_INPUT, "%s ends no region. Put %.*sBEGIN before it.", s->word,
                        (int)(strlen(s->word) - strlen("END")), s->word);
        const unsigned number = g_array_index(open, unsigned, at - 1);
        EMIT(c, ".ifndef " END_MARK "; " END_MARK ": .endif", number, number);
        g_array_remove_index(open, at - 1);
    }
    return true;
}

/* Two functions may be shown under one name, as C++ constructors are. */
static void start_function(cleaner *c, const char *name)
{
    if (!g_hash_table_add(c->functions, g_strdup(name)) && c->nesting == 0)
        name = names_fresh(c->clean->names, names_original(c->clean->names, name));
    EMIT(c, ".type %s, @function; %s:", name, name);
}

/* An assembler takes any word that it does not know for an address in memory. */
static bool check_operands(const cleaner *c, const statement *s, GError **error)
{
    const assembly_syntax written = dialect_of_operands(s->operands);
    const bool is_macro = g_hash_table_contains(c->defined, s->word) && !x86_is_mnemonic(s->word);
    const bool names_a_label = g_hash_table_contains(c->defined, s->operands);
    if (written == (c->intel ? SYNTAX_ATT : SYNTAX_INTEL) && !is_macro && !names_a_label &&
        !(c->intel && c->declared_intel) &&
        !(x86_takes_label(s->word) && !c->intel && !strchr(s->operands, '[') && *s->operands != 'r'))
        return FAIL(error, STATUS_INPUT,
                    "'%s' is in %s, but the file is read as %s. Write it all in one, or give --syntax.",
                    s->text, syntax_name(written), syntax_name(c->intel ? SYNTAX_INTEL : SYNTAX_ATT));
    if (x86_takes_label(s->word) && pattern_matches("^\\$\\h*+[-+]", s->operands))
        return FAIL(error, STATUS_INPUT,
                    "'%s' counts bytes, which pisa may lay out otherwise. Jump to a label.", s->text);
    g_autoptr(GPtrArray) operands = strings_split(s->operands, ",");
    g_autoptr(GPtrArray) names = names_in(s->operands);
    EACH (char, name, names) {
        if (g_hash_table_contains(c->defined, name))
            continue;
        if (g_str_has_prefix(name, ".L") && !strchr(name, '\\'))
            g_hash_table_add(c->missing, g_strdup(name));
        else if (c->request->warnings && !is_macro && !x86_takes_label(s->word) && !strchr(name, '\\') &&
                 c->request->warnings->len < 3 && strings_have(operands, name))
            WARN(c->request->warnings, WARN_UNDEFINED_NAME,
                 FACT(name, names_original(c->clean->names, name)));
    }
    return true;
}

static bool on_instruction(const cleaner *c, const statement *s, GError **error)
{
    g_autofree char *rewritten = NULL;
    if (!proposed_rewrite(s, c->intel, c->request->catalog, &rewritten, error) ||
        (!rewritten && !check_operands(c, s, error)))
        return false;
    EMIT(c, "%s", rewritten ? rewritten : s->text);
    return true;
}

static void on_directive(cleaner *c, const statement *s, section_place section, statement_role role)
{
    follow_syntax(s, &c->intel);
    c->nesting += statement_nesting(s);
    const bool declares_for_macro = text_among(s->word, ".type .globl .global") && strchr(s->operands, '\\');
    if (g_str_equal(s->word, ".intel_syntax")) {
        c->declared_intel = true;
        EMIT(c, ".intel_syntax noprefix");
    } else if (statement_chooses_section(s) && section.kind == IN_CODE) {
        EMIT(c, ".text %u", section.number % 8192); /* the most that an assembler takes */
    } else if (statement_chooses_section(s)) {
        EMIT(c, section.kind == IN_SITES ? ".section " PISA_SITE_SECTION ",\"\",@progbits" : ".data");
    } else if (section.kind == IN_SITES || (statement_is_data(s) && role != IS_DATA) ||
               statement_nesting(s) || text_among(s->word, KEPT) || is_equation(s) || declares_for_macro) {
        EMIT(c, "%s", s->text);
    }
}

static bool on_statement(cleaner *c, const statement *s, section_place section, statement_role role,
                         GError **error)
{
    c->origin = s->line;
    c->any_code |= role == IS_CODE || g_str_equal(s->word, ".include");
    if (s->kind == STATEMENT_COMMENT)
        return on_comment(c, s, error);
    if (s->kind == STATEMENT_DIRECTIVE)
        on_directive(c, s, section, role);
    else if (role == IS_FUNCTION)
        start_function(c, s->word);
    else if (s->kind == STATEMENT_LABEL)
        EMIT(c, "%s", s->text);
    else if (section.kind != IN_DATA || c->nesting > 0)
        return on_instruction(c, s, error);
    else if (!g_hash_table_contains(c->defined, s->word))
        return FAIL(error, STATUS_INPUT, "'%s' is outside the code. Put .text before it.", s->text);
    return true;
}

void clean_assembly_free(clean_assembly *clean)
{
    g_array_unref(clean->lines);
    name_table_free(clean->names);
    g_ptr_array_unref(clean->marks);
    g_free(clean);
}

/* Where code starts that is in no function, outside anything that repeats it; or past the end. */
static unsigned start_of_loose_code(const GPtrArray *statements, const GArray *roles)
{
    unsigned outermost = 0;
    int nesting = 0;
    for (unsigned i = 0; i < statements->len && g_array_index(roles, statement_role, i) != IS_FUNCTION; i++) {
        outermost = nesting > 0 ? outermost : i;
        nesting += statement_nesting(statements->pdata[i]);
        if (g_array_index(roles, statement_role, i) == IS_CODE)
            return outermost;
    }
    return statements->len;
}

static GHashTable *name_set_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

clean_assembly *assembly_clean(const numbered_text *source, const assembly_request *request, GError **error)
{
    g_autoptr(clean_assembly) clean = g_new(clean_assembly, 1);
    *clean = (clean_assembly){numbered_new(), name_table_new(), strings_new()};
    g_autoptr(GHashTable) defined = name_set_new();
    g_autoptr(GHashTable) functions = name_set_new();
    g_autoptr(GHashTable) missing = name_set_new();
    g_autoptr(GArray) open_marks = VALUES_NEW(unsigned);
    cleaner c = {request, clean,      defined,     functions,
                 missing, open_marks, .origin = 1, .intel = request->intel};
    g_autoptr(GPtrArray) statements = read_statements(&c, source);
    g_autoptr(GArray) sections = sections_of(statements);
    g_autoptr(GArray) roles = outline_of(statements, sections, clean->names, request->function);
    EMIT(&c, c.intel ? ".intel_syntax noprefix" : ".text");
    const unsigned loose = start_of_loose_code(statements, roles);
    for (unsigned i = 0; i < statements->len; i++) {
        if (i == loose)
            start_function(&c, names_fresh(clean->names, "input"));
        if (!on_statement(&c, statements->pdata[i], g_array_index(sections, section_place, i),
                          g_array_index(roles, statement_role, i), error)) {
            g_prefix_error(error, "%s:%u: ", request->path, c.origin);
            return NULL;
        }
    }
    if (!c.any_code)
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: it holds no instructions. Give assembly, C or an ELF file.", request->path);
    /* Local labels that lie outside a fragment must still be defined somewhere. */
    EMIT(&c, ".data");
    GHashTableIter labels;
    g_hash_table_iter_init(&labels, missing);
    for (void *label; g_hash_table_iter_next(&labels, &label, NULL);)
        EMIT(&c, ".ifndef %s; %s: .endif", (char *)label, (char *)label);
    return g_steal_pointer(&clean);
}
