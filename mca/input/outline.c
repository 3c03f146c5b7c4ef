#include "mca/input/outline.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/decode.h"
#include "base/x86/syntax.h"

/* What the whole text does with a name. */
enum { DECLARED = 1, EXPORTED = 2, JUMPED_TO = 4, CALLED = 8, USED_AS_DATA = 16, DEFINED = 32 };

typedef struct {
    const GPtrArray *statements;
    const name_table *names;
    GHashTable *uses;
    GHashTable *awaited; /* labels that a jump so far goes forward to */
    GHashTable *passed;
    bool running; /* the code so far runs on into this place */
    bool in_data;
    bool any_code, after_bytes;
    bool by_table; /* the function so far has an indirect jump, which may go to any label */
} outliner;

bool statement_is_data(const statement *s)
{
    return s->kind == STATEMENT_DIRECTIVE &&
           text_among(s->word,
                      ".byte .short .word .value .long .int .quad .octa .2byte .4byte .8byte .fill .zero "
                      ".skip .space .incbin .ascii .asciz .string .float .double .single");
}

int statement_nesting(const statement *s)
{
    if (s->kind != STATEMENT_DIRECTIVE)
        return 0;
    if (g_str_has_prefix(s->word, ".if") || text_among(s->word, ".macro .rept .irp .irpc"))
        return 1;
    return text_among(s->word, ".endif .endm .endr") ? -1 : 0;
}

static unsigned uses_of(const outliner *o, const char *name)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(o->uses, name));
}

static bool is_jump(const statement *s)
{
    return s->kind == STATEMENT_INSTRUCTION && x86_takes_label(s->word) && *s->word != 'c';
}

static unsigned use_by(const statement *s)
{
    if (s->kind == STATEMENT_INSTRUCTION && x86_takes_label(s->word) && !strpbrk(s->operands, "[(*"))
        return is_jump(s) ? JUMPED_TO : CALLED;
    if (s->kind == STATEMENT_INSTRUCTION)
        return USED_AS_DATA;
    if (text_among(s->word, ".globl .global"))
        return EXPORTED;
    return g_str_equal(s->word, ".type") &&
                   pattern_matches("(?i)func", s->operands + strcspn(s->operands, ", \t"))
               ? DECLARED
               : 0;
}

static void note_uses(outliner *o)
{
    EACH (statement, s, o->statements) {
        const unsigned use = s->kind == STATEMENT_LABEL ? DEFINED : use_by(s);
        g_autoptr(GPtrArray) names =
            use ? names_in(s->kind == STATEMENT_LABEL ? s->word : s->operands) : strings_new();
        EACH (char, name, names)
            g_hash_table_insert(o->uses, g_strdup(name), GUINT_TO_POINTER(uses_of(o, name) | use));
    }
}

static bool starts_data(const outliner *o, const statement *label, const statement *next)
{
    const unsigned uses = uses_of(o, label->word);
    if (!next || !statement_is_data(next) || uses & (DECLARED | JUMPED_TO | CALLED))
        return false;
    if (!g_str_equal(next->word, ".byte") && !(o->running && g_str_equal(next->word, ".value")))
        return true;
    const bool could_run = o->running || !o->any_code || uses & EXPORTED || g_ascii_isdigit(*label->word);
    return uses & USED_AS_DATA || !could_run;
}

static bool starts_function(const outliner *o, const statement *label, const char *wanted)
{
    const unsigned uses = uses_of(o, label->word);
    const char *name = names_original(o->names, label->word);
    if (uses & (DECLARED | EXPORTED) || g_strcmp0(name, wanted) == 0)
        return true;
    if (name_is_local(name))
        return false;
    if (!o->any_code)
        return !(uses & JUMPED_TO);
    if (strchr(name, '(') || uses & CALLED)
        return true;
    return !o->running && !o->by_table && g_hash_table_size(o->awaited) == 0;
}

static statement_role role_of_label(outliner *o, const statement *label, const statement *next,
                                    const char *wanted)
{
    o->in_data = starts_data(o, label, next);
    const bool function = next && !o->in_data && starts_function(o, label, wanted);
    if (function) {
        g_hash_table_remove_all(o->awaited);
        o->by_table = false;
        o->any_code = true;
    }
    g_hash_table_remove(o->awaited, label->word);
    g_hash_table_add(o->passed, label->word);
    if (function || uses_of(o, label->word) & JUMPED_TO || g_ascii_isdigit(*label->word))
        o->running = !o->in_data;
    return function ? IS_FUNCTION : IS_OTHER;
}

static void follow_instruction(outliner *o, const statement *s)
{
    const bool named =
        is_jump(s) && (uses_of(o, s->operands) & (DEFINED | DECLARED | EXPORTED | CALLED)) == DEFINED;
    if (named && !g_hash_table_contains(o->passed, s->operands))
        g_hash_table_add(o->awaited, s->operands);
    o->by_table |= is_jump(s) && !uses_of(o, s->operands) && !g_ascii_isdigit(*s->operands);
    if (!g_str_has_prefix(s->word, "nop"))
        o->running = !pattern_matches("(?i)^(jmpq?|retq?|ud2|hlt|int3)$", s->word);
    o->in_data = o->after_bytes = false;
    o->any_code = true;
}

/* Generated assembly often spells a return, or an instruction that old assemblers lack, in bytes. */
static void follow_bytes(outliner *o, const statement *s)
{
    g_autoptr(GPtrArray) numbers = strings_split(g_str_equal(s->word, ".byte") ? s->operands : "", ",");
    uint8_t bytes[X86_LONGEST_INSTRUCTION];
    const unsigned count = MIN(numbers->len, sizeof bytes);
    for (unsigned i = 0; i < count; i++)
        bytes[i] = (uint8_t)g_ascii_strtoull(numbers->pdata[i], NULL, 0);
    const x86_instruction facts = x86_decode(bytes, count);
    /* One byte alone may be the end of an instruction from the lines before. */
    o->running = !(facts.known && facts.length == count && facts.flow == FLOW_RETURN &&
                   (count > 1 || !o->after_bytes));
    o->any_code = o->after_bytes = true;
}

/* For each statement, the first instruction or data after it. */
static const statement **contents_after(const GPtrArray *statements, const GArray *sections)
{
    const statement **after = g_new0(const statement *, statements->len + 1);
    for (unsigned i = statements->len; i-- > 1;) {
        const statement *s = statements->pdata[i];
        const bool content = (s->kind == STATEMENT_INSTRUCTION || statement_is_data(s)) &&
                             g_array_index(sections, section_place, i).kind == IN_CODE;
        after[i - 1] = content ? s : after[i];
    }
    return after;
}

GArray *outline_of(const GPtrArray *statements, const GArray *sections, const name_table *names,
                   const char *wanted)
{
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) awaited = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) passed = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree const statement **after = contents_after(statements, sections);
    outliner o = {statements, names, uses, awaited, passed};
    note_uses(&o);
    GArray *roles = g_array_set_size(VALUES_NEW(statement_role), statements->len);
    int macros = 0;
    for (unsigned i = 0; i < statements->len; i++) {
        const statement *s = statements->pdata[i];
        statement_role *role = &g_array_index(roles, statement_role, i);
        macros += g_str_equal(s->word, ".macro") - g_str_equal(s->word, ".endm");
        const section_kind section = g_array_index(sections, section_place, i).kind;
        if (macros > 0 || section != IN_CODE) {
            *role = macros <= 0 && section == IN_DATA && statement_is_data(s) ? IS_DATA : IS_OTHER;
        } else if (s->kind == STATEMENT_LABEL) {
            *role = role_of_label(&o, s, after[i], wanted);
        } else if (s->kind == STATEMENT_INSTRUCTION) {
            follow_instruction(&o, s);
            *role = IS_CODE;
        } else if (statement_is_data(s)) {
            const bool runs = o.running || (!o.any_code && g_str_equal(s->word, ".byte"));
            *role = o.in_data || !runs ? IS_DATA : IS_CODE;
            if (*role == IS_CODE)
                follow_bytes(&o, s);
        }
    }
    return roles;
}
