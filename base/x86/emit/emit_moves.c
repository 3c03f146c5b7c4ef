#include "base/x86/emit/emit_moves.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"

static const char *load_of_floats(unsigned bits)
{
    return text_intern("%smov%s", cpu_has("avx") ? "v" : "", bits == 32 ? "ss" : "sd");
}

void x86_emit_move(GString *out, const char *from, unsigned bits, const char *to)
{
    const int source = x86_register_parse(from, NULL), target = x86_register_parse(to, NULL);
    const bool is_load = source == X86_NO_REGISTER, is_vector = x86_register_kind(target) == KIND_VECTOR;
    const unsigned whole = MAX(bits, 32);
    const char *move = x86_move_mnemonic(
        &(site_operand){.bits = bits, .place = x86_register_name(MAX(source, target), whole)});
    if (is_load && is_vector && bits < 128)
        move = load_of_floats(bits);
    else if (is_load && bits < 32 && target < X86_FIRST_VECTOR)
        move = bits == 8 ? "movzbl" : "movzwl";
    g_string_append_printf(out, "%s %s, %s\n", move, is_load ? from : x86_register_name(source, whole),
                           x86_register_name(target, whole));
}

static const char *place_for(int number)
{
    return x86_thread_operand(offsetof(thread_link, saved) +
                              (size_t)number * sizeof((thread_link *)0)->saved[0]);
}

void x86_emit_saving(GString *save, GString *restore, int number, unsigned vector_bits)
{
    const operand_kind kind = x86_register_kind(number);
    const unsigned bits = kind == KIND_VECTOR                         ? MAX(vector_bits, 128)
                          : kind == KIND_MASK && !cpu_has("avx512bw") ? 16
                                                                      : 64;
    const char *name = x86_register_name(number, bits),
               *move = x86_move_mnemonic(&(site_operand){.bits = bits, .place = name});
    const char *place = place_for(number);
    g_string_append_printf(save, "%s %s, %s\n", move, name, place);
    g_string_append_printf(restore, "%s %s, %s\n", move, place, name);
}

bool x86_is_saving(const x86_instruction *code, const char *statement)
{
    const register_set read = code->reads & (REGISTER(X86_CARRY) - 1);
    return read && g_str_has_suffix(statement, place_for(__builtin_ctzll(read)));
}

void x86_emit_use(GString *out)
{
    g_string_append_printf(out, "incq %s\n", X86_OF_THREAD(uses));
}

void x86_emit_whereabouts(GString *out, unsigned function)
{
    g_string_append_printf(out, "movl $%u, %s\n", function, X86_OF_THREAD(function));
}

static void move_slots(GString *out, const GArray *operands, bool outputs)
{
    for (unsigned i = 0; i < operands->len; i++) {
        const site_operand *item = &g_array_index(operands, site_operand, i);
        if (item->output != outputs || *item->place == '$')
            continue;
        const char *slot = text_intern("%u(%%rbp)", i * SLOT_BYTES), *place = x86_moved_register(item);
        g_string_append_printf(out, "%s %s, %s\n", x86_move_mnemonic(item), outputs ? place : slot,
                               outputs ? slot : place);
    }
}

void x86_emit_emulator(GString *out, const char *label, const GArray *operands, const char *code)
{
    g_string_append_printf(
        out, "%s:\n.irp r, rbx, rbp, r12, r13, r14, r15\npush %%\\r\n.endr\nmovq %%rdi, %%rbp\n", label);
    move_slots(out, operands, false);
    g_string_append_printf(out, "%s\n", code);
    move_slots(out, operands, true);
    g_string_append(out, ".irp r, r15, r14, r13, r12, rbp, rbx\npop %\\r\n.endr\nret\n");
}
