#include "mca/input/sections.h"
#include "base/binary/sites.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

bool statement_chooses_section(const statement *s)
{
    return s->kind == STATEMENT_DIRECTIVE &&
           text_among(s->word, ".section .pushsection .popsection .previous .subsection .text .data .bss "
                               ".rodata .const .cstring");
}

static section_place place_named(GHashTable *code_sections, const statement *s)
{
    const bool own_name = !text_among(s->word, ".section .pushsection");
    g_autofree char *name =
        own_name ? g_strdup(s->text) : g_strndup(s->operands, strcspn(s->operands, ", \t"));
    if (g_str_has_prefix(name, PISA_SITE_SECTION))
        return (section_place){IN_SITES};
    if (!g_hash_table_contains(code_sections, name)) {
        if (!pattern_matches("^\"?\\.(l?text|subsection|init$|fini$)", name) &&
            !pattern_matches(",\\h*+\"\\w*x\\w*\"|__TEXT,\\h*+__text|pure_instructions", s->operands))
            return (section_place){IN_DATA};
        g_hash_table_insert(code_sections, g_strdup(name),
                            GUINT_TO_POINTER(g_hash_table_size(code_sections)));
    }
    return (section_place){IN_CODE, GPOINTER_TO_UINT(g_hash_table_lookup(code_sections, name))};
}

GArray *sections_of(const GPtrArray *statements)
{
    GArray *places = VALUES_NEW(section_place);
    g_autoptr(GArray) stack = VALUES_NEW(section_place);
    g_autoptr(GHashTable) code_sections = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_insert(code_sections, g_strdup(".text"), NULL);
    section_place now = {IN_CODE}, previous = now;
    EACH (statement, s, statements) {
        if (statement_chooses_section(s)) {
            section_place next = previous;
            if (g_str_equal(s->word, ".pushsection"))
                g_array_append_val(stack, now);
            if (g_str_equal(s->word, ".popsection") && stack->len > 0) {
                next = g_array_index(stack, section_place, stack->len - 1);
                g_array_set_size(stack, stack->len - 1);
            } else if (!text_among(s->word, ".popsection .previous")) {
                next = place_named(code_sections, s);
            }
            previous = now;
            now = next;
        }
        g_array_append_val(places, now);
    }
    return places;
}
