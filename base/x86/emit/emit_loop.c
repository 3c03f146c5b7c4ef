#include "base/x86/emit/emit_loop.h"
#include "base/x86/host/cpu.h"
#include "base/x86/emit/emit.h"

#define SAVED "rbx, rbp, r12, r13, r14, r15"
#define RESTORED "r15, r14, r13, r12, rbp, rbx"

/* The zeros' address waits on the stack, and the rounds are counted in rbp. */
void x86_emit_loop(GString *out, const char *name, const char *setup, const char *body)
{
    g_string_append_printf(out, ".text\n.globl %s\n%s:\n.irp r, " SAVED ", rsi\npushq %%\\r\n.endr\n", name,
                           name);
    g_string_append(out, "movq %rdi, %rbp\n");
    register_set registers = x86_sample_registers(strstr(body, "%k") != NULL);
    for (; registers; registers &= registers - 1)
        x86_emit_harmless_value(out, __builtin_ctzll(registers));
    g_string_append_printf(out, "%s.balign 64\n1:\n%sdecq %%rbp\njnz 1b\n", setup, body);
    if (strstr(body, "%ymm") || strstr(body, "%zmm"))
        g_string_append(out, "vzeroupper\n");
    g_string_append(out, ".irp r, rsi, " RESTORED "\npopq %\\r\n.endr\nret\n");
}

void x86_emit_point_at_zeros(GString *out, int number)
{
    g_string_append_printf(out, "movq (%%rsp), %s\n", x86_register_name(number, 64));
}

void x86_emit_computed_value(GString *out, int number)
{
    const char *name = x86_register_name(number, 64);
    g_string_append_printf(out, "imulq %s, %s\n", name, name);
}

void x86_emit_float_ones(GString *out, int number, unsigned bits)
{
    g_string_append_printf(out, "pushq $0x3f800000\nvbroadcastss (%%rsp), %s\naddq $8, %%rsp\n",
                           x86_register_name(number, bits));
}

void x86_emit_address_wait(GString *out, int scalar, int pointer)
{
    const char *zero = x86_register_name(scalar, 64);
    g_string_append_printf(out, "andq $0, %s\naddq %s, %s\n", zero, zero, x86_register_name(pointer, 64));
}

const char *x86_clock_body(void)
{
    return ".rept 16\nimulq %rax, %rax\n.endr\n";
}

const char *x86_width_body(void)
{
    return ".rept " G_STRINGIFY(X86_WIDTH_NOPS) "\nnopl (%rax)\n.endr\n";
}
