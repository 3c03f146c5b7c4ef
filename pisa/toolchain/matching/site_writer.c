#include "pisa/toolchain/matching/site_writer.h"
#include "base/x86/emit/emit_moves.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"
#include "base/x86/syntax.h"
#include "proxies/header/code.h"
#include "proxies/operand.h"
#include "proxies/template.h"

typedef struct {
    lender *lender;
    const match *match;
    const form *code;
    site_style style;
    GPtrArray *places;       /* by operand, as the form has them */
    GString *before, *after; /* copies */
    GString *saves, *restores;
    register_set taken, banned;
    bool failed;
} writer;

static int number_at(const char *place)
{
    return place ? x86_register_parse(place, NULL) : X86_NO_REGISTER;
}

static register_set set_at(const char *place)
{
    return number_at(place) == X86_NO_REGISTER ? 0 : REGISTER(number_at(place));
}

static const char *place_of(const writer *w, const operand *item)
{
    return w->places->pdata[item->index];
}

static bool is_free(const writer *w, int number)
{
    return w->match->spare & ~w->match->live & REGISTER(number);
}

static void save(writer *w, int number)
{
    w->failed |= w->style == WRITE_PLAIN;
    if (!w->failed)
        lender_lend(w->lender, w->match, number, w->saves, w->restores);
}

static const char *borrow(writer *w, const operand *item)
{
    const register_set allowed =
        (item->fixed ? REGISTER(item->fixed->number) : x86_registers_of_kind(item->type->kind)) & ~w->taken &
        ~w->banned;
    const register_set unused = allowed & w->match->spare & ~w->match->live;
    const int chosen = unused ? __builtin_ctzll(unused) : lender_choose(w->lender, w->match, allowed);
    w->failed |= chosen == X86_NO_REGISTER;
    if (w->failed)
        return operand_sample(item, 0);
    if (!is_free(w, chosen))
        save(w, chosen);
    w->taken |= REGISTER(chosen);
    return x86_register_name(chosen, item->type->bits);
}

static void move_input(writer *w, const operand *input, const char *to)
{
    const char *from = place_of(w, input);
    const unsigned loaded = w->match->loaded_bits[input->index];
    if (number_at(from) != number_at(to))
        x86_emit_move(w->before, from, loaded ? loaded : input->type->bits, to);
    w->places->pdata[input->index] = (void *)to;
}

/* What the inputs other than that one are read from. */
static register_set read_besides(const writer *w, const operand *except)
{
    register_set set = w->match->addressing;
    EACH (operand, item, w->match->proposed->operands)
        set |= item->role == ROLE_INPUT && item != except ? set_at(w->match->places[item->index]) : 0;
    return set;
}

static bool can_stay(const writer *w, const operand *input)
{
    const char *place = place_of(w, input);
    const unsigned loaded = w->match->loaded_bits[input->index];
    if (loaded)
        return input->folds && !w->code->cannot_fold && (w->code->uses & OPERAND(input)) &&
               loaded == input->type->bits && strchr(place, '(') && !strchr(place, ':');
    return !(set_at(place) & w->banned) && !(w->code->overwrites & OPERAND(input));
}

static void place_output(writer *w, const operand *output)
{
    const char *wanted = place_of(w, output);
    const operand *tied = output->tied;
    const bool is_early = (w->code->writes_early & OPERAND(output)) ||
                          (tied && number_at(place_of(w, tied)) != number_at(wanted));
    if (!output->fixed &&
        ((set_at(wanted) & w->banned) || (is_early && (set_at(wanted) & read_besides(w, tied))))) {
        w->places->pdata[output->index] = (void *)borrow(w, output);
        x86_emit_move(w->after, place_of(w, output), output->type->bits, wanted);
    }
    if (tied)
        move_input(w, tied, x86_register_name(number_at(place_of(w, output)), tied->type->bits));
}

static bool is_declared(const writer *w, const operand *temp)
{
    return (w->code->uses & OPERAND(temp)) || template_mentions(w->code->text, temp);
}

static void place_operands(writer *w)
{
    const instruction *proposed = w->match->proposed;
    for (register_set left = w->code->clobbers & ~w->taken; left; left &= left - 1)
        if (!is_free(w, __builtin_ctzll(left)))
            save(w, __builtin_ctzll(left));
    w->failed |= (w->code->clobbers & w->taken & w->match->live) != 0;
    EACH (operand, item, proposed->operands)
        if (operand_is_source(item) && !operand_tied_to(proposed, item) && !item->fixed && !can_stay(w, item))
            move_input(w, item, borrow(w, item));
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_OUTPUT)
            place_output(w, item);
        else if (item->role == ROLE_TEMP && is_declared(w, item))
            w->places->pdata[item->index] = (void *)borrow(w, item);
}

static GArray *operands_at(const instruction *proposed, const char *const *places)
{
    GArray *operands = VALUES_NEW(site_operand);
    EACH (operand, item, proposed->operands)
        if (item->role != ROLE_TEMP)
            g_array_append_val(operands, ((site_operand){item->role == ROLE_OUTPUT, item->type->bits,
                                                         places[item->index], item->memory}));
    return operands;
}

static char *record_of(const writer *w)
{
    const instruction *proposed = w->match->proposed;
    g_autoptr(GArray) operands = operands_at(proposed, (const char *const *)w->places->pdata);
    g_autofree char *listed = template_expand(proposed, proposed->syntax.text, w->places);
    g_autofree char *record =
        site_format(proposed->name, text_intern("%s %s", proposed->mnemonic, listed), operands);
    GString *text = g_string_new(record);
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_TEMP && w->style == WRITE_SHELL && is_declared(w, item))
            g_string_append_printf(text, " t%u:%s", item->index, place_of(w, item));
    return g_string_free(text, FALSE);
}

static void write_form(GString *out, const writer *w)
{
    g_autofree char *expanded = template_expand(w->match->proposed, w->code->text, w->places);
    g_autoptr(GPtrArray) statements = template_statements(expanded);
    g_autoptr(GString) text = g_string_new(strings_join(statements, "\n"));
    g_autofree char *record = record_of(w);
    x86_drop_empty_masks(text);
    g_string_append_printf(out, "%s%s", w->saves->str, w->before->str);
    if (w->style == WRITE_PLAIN)
        g_string_append_printf(out, "%s\n", text->str);
    else
        g_string_append_printf(out, PISA_SITE_BEGIN("%s") "%s" PISA_SITE_END "\n", record, text->str);
    g_string_append_printf(out, "%s%s", w->after->str, w->restores->str);
}

bool site_write(GString *out, lender *l, const match *m, const form *chosen, site_style style)
{
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    g_autoptr(GString) before = g_string_new(NULL);
    g_autoptr(GString) after = g_string_new(NULL);
    g_autoptr(GString) saves = g_string_new(NULL);
    g_autoptr(GString) restores = g_string_new(NULL);
    const bool has_high_registers =
        x86_includes_avx512(m->proposed->extension->requires) && !chosen->low_registers;
    writer w = {l,
                m,
                chosen,
                style,
                places,
                before,
                after,
                saves,
                restores,
                m->addressing,
                chosen->clobbers | (has_high_registers ? 0 : X86_HIGH_VECTORS)};
    EACH (operand, item, m->proposed->operands) {
        g_ptr_array_add(places, (void *)(item->role == ROLE_TEMP ? "" : m->places[item->index]));
        w.taken |= item->role == ROLE_TEMP ? 0 : set_at(m->places[item->index]);
    }
    lender_move_to(l, m);
    place_operands(&w);
    write_form(out, &w);
    EACH (operand, item, m->proposed->operands)
        l->stored &= item->role == ROLE_OUTPUT ? ~set_at(m->places[item->index]) : ~(register_set)0;
    return !w.failed;
}

void site_write_emulation(GString *out, const match *m)
{
    g_autoptr(GArray) operands = operands_at(m->proposed, m->places);
    x86_emit_save_inputs(out, operands);
    x86_emit_emulation(out, text_intern(EMULATOR_PREFIX "%s", m->proposed->name), operands);
}

void site_write_mark(GString *out, const match *m)
{
    g_autoptr(GArray) outputs = VALUES_NEW(site_operand);
    EACH (operand, item, m->proposed->operands)
        if (item->role == ROLE_OUTPUT)
            g_array_append_val(outputs, ((site_operand){true, item->type->bits, m->places[item->index]}));
    g_autofree char *record = site_format(MARK_INTRINSIC, m->proposed->mnemonic, outputs);
    g_string_append_printf(out, PISA_SITE_BEGIN("%s") "nop" PISA_SITE_END "\n", record);
}
