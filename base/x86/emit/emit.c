#include "base/x86/emit/emit.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"

#define LINK X86_LINK_SYMBOL

enum { DETOUR_FRAME = RED_ZONE + SLOTS_BYTES };

const char *x86_thread_operand(size_t offset)
{
    return text_intern("%%gs:%zu", offset);
}

/* Unlike add and sub, lea leaves the flags alone. So do push and call. */
static void move_stack(GString *out, int bytes)
{
    g_string_append_printf(out, "leaq %d(%%rsp), %%rsp\n", bytes);
}

static void call_hook(GString *out, size_t hook, const char *argument)
{
    g_string_append_printf(out, "pushq %s\ncall *" LINK "+%zu(%%rip)\n", argument, hook);
}

static void emit_hook(GString *out, size_t hook, const char *argument)
{
    move_stack(out, -RED_ZONE);
    call_hook(out, hook, argument);
    move_stack(out, RED_ZONE + 8);
}

void x86_emit_step(GString *out, int32_t token)
{
    emit_hook(out, offsetof(build_link, step), text_intern("$%d", token));
}

void x86_emit_step_with(GString *out, int number)
{
    emit_hook(out, offsetof(build_link, step), x86_register_name(number, 64));
}

void x86_emit_probe(GString *out, int32_t token)
{
    emit_hook(out, offsetof(build_link, probe), text_intern("$%d", token));
}

/* The jump over the data is spelt out, so that it has one length. */
void x86_emit_probe_with(GString *out, int32_t token, const void *data, size_t bytes)
{
    move_stack(out, -RED_ZONE);
    call_hook(out, offsetof(build_link, probe), text_intern("$%d", token));
    g_string_append_printf(out, ".byte 0xe9\n.long %zu", bytes);
    for (size_t i = 0; i < bytes; i++)
        g_string_append_printf(out, "%s%u", i ? "," : "\n.byte ", ((const unsigned char *)data)[i]);
    g_string_append_c(out, '\n');
    move_stack(out, RED_ZONE + 8);
}

void x86_emit_need_for(GString *out, const char *function)
{
    g_string_append_printf(out, ".reloc ., R_X86_64_NONE, %s\n", function);
}

const char *x86_move_mnemonic(const site_operand *item)
{
    const int number = x86_register_parse(item->place, NULL);
    if (number >= X86_FIRST_MASK)
        return item->bits <= 16 ? "kmovw" : item->bits == 32 ? "kmovd" : "kmovq";
    if (number < X86_FIRST_VECTOR)
        return item->bits == 64 ? "movq" : "movl";
    if (item->bits == 512 || number >= X86_FIRST_VECTOR + 16)
        return "vmovdqu64";
    return cpu_has("avx") ? "vmovdqu" : "movdqu";
}

const char *x86_moved_register(const site_operand *item)
{
    const int number = x86_register_parse(item->place, NULL);
    return number == X86_NO_REGISTER ? item->place : x86_register_name(number, MAX(item->bits, 32));
}

/* Through rax, which waits in the last slot, since the address may need it. */
static void save_folded(GString *out, const site_operand *item, unsigned slot)
{
    const unsigned spare = SLOTS_BYTES - SLOT_BYTES,
                   lowered = strstr(item->place, "(%rsp") ? DETOUR_FRAME : 0;
    const char *load = item->bits >= 64   ? "movq"
                       : item->bits == 32 ? "movl"
                       : item->bits == 16 ? "movzwl"
                                          : "movzbl";
    g_string_append_printf(out, "movq %%rax, %u(%%rsp)\n", spare);
    for (unsigned at = 0; at < item->bits / 8; at += 8)
        g_string_append_printf(
            out, "leaq %s, %%rax\n%s %u(%%rax), %s\nmovq %%rax, %u(%%rsp)\nmovq %u(%%rsp), %%rax\n",
            item->place, load, lowered + at, item->bits >= 64 ? "%rax" : "%eax", slot + at, spare);
}

static void move_operands(GString *out, const GArray *operands, bool outputs)
{
    for (unsigned i = 0; i < operands->len; i++) {
        const site_operand *item = &g_array_index(operands, site_operand, i);
        const char *move = x86_move_mnemonic(item), *place = x86_moved_register(item);
        if (item->output != outputs)
            continue;
        if (outputs)
            g_string_append_printf(out, "%s %u(%%rsp), %s\n", move, i * SLOT_BYTES, place);
        else if (strchr(place, '('))
            save_folded(out, item, i * SLOT_BYTES);
        else
            g_string_append_printf(out, "%s %s, %u(%%rsp)\n", move, place, i * SLOT_BYTES);
    }
}

/* "?" keeps a section in the COMDAT group of the function around it, to be dropped with that. */
void x86_emit_aside(GString *out, const char *label)
{
    g_string_append_printf(out, ".pushsection .text.pisa_aside,\"ax?\",@progbits\n%s:\n", label);
}

void x86_emit_aside_end(GString *out, const char *target)
{
    g_string_append_printf(out, "jmp %s\n.popsection\n", target);
}

void x86_emit_detour_start(GString *out, detour_kind kind, const char *start, const char *end)
{
    g_autofree char *label = g_strconcat(start, "_detour", NULL);
    g_string_append_printf(
        out, ".pushsection %s,\"aR?\",@progbits\n.long %s - ., %s - ., %s - ., %d\n.popsection\n",
        kind == DETOUR_OF_REPLAY ? X86_REPLAYS_SECTION : X86_SITES_SECTION, start, end, label,
        kind == DETOUR_OF_REPLAYED_SITE);
    x86_emit_aside(out, label);
}

void x86_emit_save_inputs(GString *out, const GArray *operands)
{
    move_stack(out, -DETOUR_FRAME);
    move_operands(out, operands, false);
}

void x86_emit_emulation(GString *out, const char *emulator, const GArray *operands)
{
    call_hook(out, offsetof(build_link, site), text_intern("%s@GOTPCREL(%%rip)", emulator));
    move_stack(out, 8);
    move_operands(out, operands, true);
    move_stack(out, DETOUR_FRAME);
}

/* A segment prefix means nothing in 64-bit code, and unlike a nop it is not an instruction. */
void x86_emit_room_for_jump(GString *out, size_t site_bytes)
{
    for (size_t bytes = site_bytes; bytes < MAX_PATCH_BYTES; bytes++)
        g_string_append(out, site_bytes ? ".byte 0x3e\n" : "nop\n");
}

/* In bytes, so that it has its long form under either assembler and syntax. */
const char *x86_fixed_jump(bool taken, bool carry_is_clear, const char *target)
{
    if (!taken && !carry_is_clear)
        return ".byte 0x0f, 0x1f, 0x44, 0, 0";
    const char *opcode = !carry_is_clear ? "0xe9" : taken ? "0x0f, 0x83" : "0x0f, 0x82";
    return text_intern(".byte %s\n.long %s - . - 4", opcode, target);
}

void x86_emit_harmless_value(GString *out, int number)
{
    const char *name = x86_register_name(number, 64);
    if (number >= X86_FIRST_MASK)
        g_string_append_printf(out, "kxnorw %s, %s, %s\n", name, name, name);
    else if (number < X86_FIRST_VECTOR)
        g_string_append_printf(out, "movq $1, %s\n", name);
    else if (cpu_has("avx"))
        g_string_append_printf(out, "vpxor %s, %s, %s\n", name, name, name);
    else
        g_string_append_printf(out, "pxor %s, %s\n", name, name);
}

const char *x86_copy_mnemonic(const operand_type *type)
{
    return type->kind == KIND_VECTOR ? "vmovaps" : type->kind == KIND_MASK ? "kmovw" : "mov";
}

const char *x86_delay_mnemonic(const operand_type *type)
{
    if (type->kind == KIND_VECTOR)
        return type->bits > 128 ? "vpermq $27," : "vphminposuw";
    return type->kind == KIND_MASK ? "kshiftlw $1," : "imul $3,";
}
