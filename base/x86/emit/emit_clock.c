#include "base/x86/emit/emit_clock.h"
#include "base/support/text.h"
#include "base/x86/emit/hooks.h"

#define FIELD(name) text_intern(X86_LINK_SYMBOL "+%zu(%%rip)", offsetof(build_link, name))

/* The fences keep the function's own work between the two readings. */
static void add_ticks(GString *out, const char *operation)
{
    const char *first = FIELD(clock.saved[0]), *second = FIELD(clock.saved[1]);
    g_string_append_printf(out, "movq %%rax, %s\nmovq %%rdx, %s\n", first, second);
    g_string_append(out, "lfence\nrdtsc\nlfence\nshlq $32, %rdx\norq %rdx, %rax\n");
    g_string_append_printf(out, "%s %%rax, %s\n", operation, FIELD(clock.ticks));
    g_string_append_printf(out, "movq %s, %%rax\nmovq %s, %%rdx\n", first, second);
}

void x86_emit_clock_start(GString *out, unsigned number)
{
    const char *depth = FIELD(clock.depth);
    g_string_append_printf(out, X86_CLOCK_BEGINS "start%u:\n", number);
    g_string_append_printf(out, "incq %s\ncmpq $1, %s\njne .Lpisa_started%u\n", depth, depth, number);
    add_ticks(out, "subq");
    g_string_append_printf(out, ".Lpisa_started%u:\n" X86_CLOCK_ENDS "start%u:\n", number, number);
}

void x86_emit_clock_stop(GString *out, unsigned number)
{
    g_string_append_printf(out, X86_CLOCK_BEGINS "stop%u:\n", number);
    g_string_append_printf(out, "decq %s\njnz .Lpisa_stopped%u\n", FIELD(clock.depth), number);
    add_ticks(out, "addq");
    g_string_append_printf(out, "incq %s\ndecq %s\njnz .Lpisa_stopped%u\n", FIELD(clock.calls),
                           FIELD(clock.calls_left), number);
    g_string_append_printf(out, "andq $-16, %%rsp\nxorl %%edi, %%edi\ncall *%s\n", FIELD(exit_at_once));
    g_string_append_printf(out, ".Lpisa_stopped%u:\n" X86_CLOCK_ENDS "stop%u:\n", number, number);
}
