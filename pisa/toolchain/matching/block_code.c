#include "pisa/toolchain/matching/block_code.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"
#include "pisa/toolchain/assembly/block_edges.h"

/* In AT&T's syntax, the one operand that is no register or immediate. */
static const char *address_in(const statement *s)
{
    g_autoptr(GPtrArray) operands = x86_split_operands(s->operands);
    const char *found = NULL;
    EACH (char, word, operands) {
        if (*word == '$' || (*word == '%' && !strchr(word, ':')))
            continue;
        if (found || strchr(word, '['))
            return NULL;
        g_autoptr(GPtrArray) parts = strings_split(word, " \t");
        found = strings_join(parts, "");
    }
    return found;
}

/* A constant that the linker fills in is another in each link. */
static bool has_linked_constant(const x86_operation *op, const statement *s)
{
    const bool is_large = op->immediate > INT16_MAX || op->immediate < INT16_MIN;
    return op->addressing == 0 &&
           (strchr(s->operands, '@') || is_large || g_str_has_prefix(op->name, "lea")) &&
           pattern_matches("(^|[^%\\w])[A-Za-z_.]", s->operands);
}

static code_node node_of(const unit *u, const piece *p, const image *linked)
{
    const statement *s = unit_statement(u, p->last);
    code_node node = {x86_operation_opaque(piece_code(u, p), p->count), p};
    if (p->site >= 0) {
        node.op.reads |= block_site_operands(u, p);
        return node;
    }
    size_t available;
    const char *bytes = image_code_at(linked, p->end - piece_code(u, p)->length, &available);
    const x86_operation op =
        p->count == 1 && p->first == p->last ? x86_operation_at(bytes, available) : node.op;
    const bool loads = piece_code(u, p)->accesses > 0;
    node.address = op.name && loads ? address_in(s) : NULL;
    if (op.name && (loads ? node.address != NULL : !has_linked_constant(&op, s)))
        node.op = op;
    return node;
}

GArray *block_code_read(const basic_block *block, const image *linked, register_set live_out)
{
    GArray *code = VALUES_NEW(code_node);
    EACH_PIECE (p, block)
        g_array_append_vals(code, (code_node[]){node_of(block->unit, p, linked)}, 1);
    code_at(code, code->len - 1)->live = live_out;
    block_code_settle(code, 0, code->len - 1);
    return code;
}

void block_code_settle(GArray *code, unsigned first, unsigned last)
{
    for (unsigned i = last; i > first; i--) {
        const code_node *after = code_at(code, i);
        code_at(code, i - 1)->live =
            (after->live & ~(after->op.writes & ~after->op.may_keep)) | after->op.reads;
    }
}

void code_window_open(code_window *w, const GArray *code, unsigned last)
{
    w->count = MIN(last + 1, LIMIT_MATCH_WINDOW);
    w->first = last + 1 - w->count;
    w->nodes = code_at(code, w->first);
    x86_values held;
    x86_values_start(&held);
    for (unsigned number = 1; number <= w->count; number++) {
        const x86_operation *op = &window_node(w, number)->op;
        for (unsigned i = 0; i < op->source_count; i++) {
            const int from = op->sources[i].number;
            w->sources[number][i] = x86_values_read(&held, op->sources[i], number);
            w->writers[number][i] = from == X86_IN_MEMORY ? 0 : held.in[from].written.made_by;
        }
        x86_values_step(&held, op, number);
    }
}
