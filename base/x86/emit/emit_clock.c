#include "base/x86/emit/emit_clock.h"
#include "base/x86/host/cpu.h"

void x86_emit_clock(GString *out, unsigned number)
{
    g_string_append_printf(out, X86_CLOCK_BEGINS "%u:\ncmpq $0, %s\njne .Lpisa_body%u\n", number,
                           X86_OF_THREAD(clock.depth), number);
    g_string_append_printf(out, "pushq %%rax\nleaq .Lpisa_body%u(%%rip), %%rax\njmp *%s\n", number,
                           X86_OF_THREAD(time_call));
    g_string_append_printf(out, ".org " X86_CLOCK_BEGINS "%u + %d, 0x90\n", number, CACHE_LINE);
    g_string_append_printf(out, X86_CLOCK_ENDS "%u:\n.Lpisa_body%u:\n", number, number);
}
