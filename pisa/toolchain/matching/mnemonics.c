#include "pisa/toolchain/matching/mnemonics.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"
#include "pisa/toolchain/assembly/callees.h"
#include "pisa/toolchain/assembly/liveness.h"
#include "pisa/toolchain/assembly/locate.h"
#include "pisa/toolchain/matching/placing.h"
#include "pisa/toolchain/matching/survey.h"
#include "proxies/by_hand/written.h"
#include "proxies/operand.h"
#include <glib/gstdio.h>

static const char *where(const mnemonics_order *order, const piece *p)
{
    return p->place ? p->place : order->path;
}

static bool take_operand(match *m, const operand *item, const statement *s, GError **error)
{
    const char *place = m->places[item->index];
    const int number = x86_register_parse(place, NULL);
    if (item->fixed && number != item->fixed->number)
        return FAIL(error, STATUS_INPUT, "in '%s', '%s' must be %s. Move it there.", s->text, item->name,
                    operand_sample(item, 0));
    if (item->pointer && !strstr(text_intern(" %s", s->operands), text_intern(" (%s)", place)))
        return FAIL(error, STATUS_INPUT, "in '%s', '%s' must be one register in brackets. Use lea first.",
                    s->text, item->name);
    if (item->type->kind == KIND_IMMEDIATE) {
        char *end;
        const long long value = g_ascii_strtoll(place + 1, &end, 0);
        return (!*end && value >= item->low && value <= item->high) ||
               FAIL(error, STATUS_INPUT,
                    "in '%s', '%s' must be a number from %lld to %lld. Or widen its 'range'.", s->text,
                    item->name, item->low, item->high);
    }
    if (number != X86_NO_REGISTER) {
        m->places[item->index] = x86_register_name(number, item->type->bits);
    } else {
        m->loaded_bits[item->index] = item->type->bits;
        m->addressing |= x86_registers_in(place);
    }
    return true;
}

static bool take_statement(const mnemonics_order *order, const unit *u, const piece *p, bool intel,
                           GArray *matches, GError **error)
{
    const statement *s = unit_statement(u, p->last);
    g_autoptr(GPtrArray) values = NULL;
    match m = {NULL, u, p, {p}, 1, .is_written = true};
    if (!written_is_proposed(s->word, order->catalog))
        return true;
    if (!written_read(s, intel, order->catalog, &m.proposed, &values, error))
        return false;
    EACH (operand, item, m.proposed->operands) {
        const char *given = values->pdata[item->index];
        m.places[item->index] = !given && item->fixed ? operand_sample(item, 0) : given;
        if (item->role != ROLE_TEMP && !m.places[item->index])
            return FAIL(error, STATUS_INPUT, "%s does not name '%s'. Add that to its 'syntax'.", s->word,
                        item->name);
        if (item->role != ROLE_TEMP && !take_operand(&m, item, s, error))
            return false;
    }
    g_array_append_val(matches, m);
    return true;
}

static bool find_written(const mnemonics_order *order, const unit *u, GArray *matches, GError **error)
{
    bool intel = false;
    unsigned seen = 0;
    EACH_VALUE (piece, p, u->pieces) {
        for (; seen < p->first; seen++)
            if (g_str_has_suffix(unit_statement(u, seen)->word, "_syntax"))
                intel = g_str_equal(unit_statement(u, seen)->word, ".intel_syntax");
        if (!take_statement(order, u, p, intel, matches, error)) {
            g_prefix_error(error, "%s: ", where(order, p));
            return false;
        }
    }
    return true;
}

/* With a no-op for each proposed instruction. It is never run. */
static image *link_alone(const mnemonics_order *order, const unit *u, const GArray *matches, GError **error)
{
    g_autoptr(rewrite) r = rewrite_new(u);
    EACH_VALUE (match, m, matches)
        r->instead[m->at->last] = "nop";
    locate_request(r, 0);
    g_autofree char *text = rewrite_text(r);
    const char *source = text_intern("%s.alone.s", order->temporary),
               *linked = text_intern("%s.alone", order->temporary);
    g_autoptr(child) linker = child_copy(order->assembler);
    child_add(linker, source, "-nostdlib", "-static", "-Wl,-e,0,--unresolved-symbols=ignore-all", "-o",
              linked, NULL);
    if (!file_write(source, text, error) || !child_run(linker, error))
        return NULL;
    g_unlink(source);
    if (!child_succeeded(linker))
        return FAIL_NULL(error, STATUS_INPUT, "%s: it does not assemble:\n%s", order->path, linker->err->str);
    image *file = image_open(linked, error);
    g_unlink(linked);
    return file;
}

static void take_effects(unit *u, const match *m)
{
    x86_instruction *facts = &g_array_index(u->code, x86_instruction, m->at->code);
    facts->reads = m->addressing;
    EACH (operand, item, m->proposed->operands) {
        const int number =
            item->role == ROLE_TEMP ? X86_NO_REGISTER : x86_register_parse(m->places[item->index], NULL);
        if (number != X86_NO_REGISTER)
            *(item->role == ROLE_OUTPUT ? &facts->writes : &facts->reads) |= REGISTER(number);
        if (item->type->kind == KIND_VECTOR)
            facts->vector_bits = (uint16_t)MAX(facts->vector_bits, item->type->bits);
    }
}

/* Fills the array of basic_block, to which the matches then point. */
static bool find_room(const mnemonics_order *order, unit *u, GArray *matches, GArray *blocks, GError **error)
{
    g_autoptr(image) linked = link_alone(order, u, matches, error);
    if (!linked)
        return false;
    g_autoptr(GPtrArray) units = g_ptr_array_new();
    g_ptr_array_add(units, u);
    locate_pieces(linked, units);
    callees_find(units, linked);
    EACH_VALUE (match, m, matches) {
        if (!m->at->linked)
            return FAIL(error, STATUS_INPUT, "%s: %s is in no section of code. Put it in .text.",
                        where(order, m->at), m->proposed->mnemonic);
        take_effects(u, m);
    }
    g_autoptr(GArray) found = blocks_find(units);
    g_array_append_vals(blocks, found->data, found->len);
    g_autoptr(survey) code = survey_new(units, blocks, linked, false);
    unsigned block = 0;
    EACH_VALUE (match, m, matches) {
        while (block_piece(survey_block(code, block), survey_block(code, block)->last) < m->at)
            block++;
        m->live = liveness_before(blocks, code->live_out, block, m->at + 1);
        survey_find_room(code, block, m);
        if (instruction_changes_flags(m->proposed) && (m->live & X86_FLAGS))
            return FAIL(
                error, STATUS_INPUT,
                "%s: flags must last across %s, and the code that stands for it changes them. Move it "
                "out from between where they are set and where they are read.",
                where(order, m->at), m->proposed->mnemonic);
    }
    return true;
}

char *mnemonics_lower(const mnemonics_order *order, const char *flat, bool *needs_c, GError **error)
{
    g_autoptr(unit) u = unit_parse(flat);
    g_autoptr(GArray) matches = VALUES_NEW(match);
    g_autoptr(GArray) blocks = VALUES_NEW(basic_block);
    if (!find_written(order, u, matches, error) ||
        (matches->len > 0 && !find_room(order, u, matches, blocks, error)))
        return NULL;
    g_autoptr(rewrite) r = rewrite_new(u);
    lender registers = {r};
    EACH_VALUE (match, m, matches) {
        *needs_c |= m->proposed->replaces->len == 0;
        if (!match_place(&registers, m, order->build, order->path, error))
            return NULL;
    }
    return rewrite_text_with_marks(r);
}
