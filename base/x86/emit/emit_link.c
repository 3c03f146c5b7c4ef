#include "base/x86/emit/emit_link.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include <asm/prctl.h>
#include <sys/syscall.h>

#define LINK X86_LINK_SYMBOL

/* The flag "R" keeps a section from a linker that drops what nothing refers to. The code's section has a name
 * of its own, which puts it after the build's. */
void x86_emit_link(GString *out, const char *stray)
{
    g_string_append(out, ".irp table, " X86_SITES_SECTION ", " X86_REPLAYS_SECTION "\n"
                         ".section \\table,\"aR\",@progbits\n.balign 4\n"
                         ".hidden __start_\\table, __stop_\\table\n.endr\n");
    g_string_append(out, ".data\n.balign 8\n.globl " LINK "\n.hidden " LINK ", __ehdr_start\n" LINK ":\n"
                         ".quad .Lpisa_return, .Lpisa_return, .Lpisa_return\n"
                         ".quad __start_" X86_SITES_SECTION ", __stop_" X86_SITES_SECTION "\n"
                         ".quad __start_" X86_REPLAYS_SECTION ", __stop_" X86_REPLAYS_SECTION "\n"
                         ".quad __ehdr_start\n");
    g_string_append(out, ".section .init_array.00000,\"aw\",@init_array\n.balign 8\n.quad .Lpisa_attach\n");
    g_string_append_printf(out,
                           ".section pisa_code,\"ax\",@progbits\n.Lpisa_attach:\n"
                           "pushq $0\nmovq %%rsp, %%rsi\nmovl $%d, %%edi\nmovl $%d, %%eax\nsyscall\n"
                           "popq %%rax\ntestq %%rax, %%rax\njz .Lpisa_stray\n"
                           "leaq " LINK "(%%rip), %%rdi\njmp *%s\n",
                           ARCH_GET_GS, SYS_arch_prctl, X86_OF_THREAD(attach));
    g_autofree char *path = text_c_string(stray);
    g_string_append_printf(out,
                           ".Lpisa_stray:\nleaq .Lpisa_folder(%%rip), %%rdi\nmovl $0700, %%esi\n"
                           "movl $%d, %%eax\nsyscall\nmovl $1, %%edi\nmovl $%d, %%eax\nsyscall\n"
                           ".Lpisa_return:\nret\n.Lpisa_folder:\n.asciz %s\n",
                           SYS_mkdir, SYS_exit_group, path);
    g_string_append(out, ".section .note.GNU-stack,\"\",@progbits\n");
}

/* GNU's linkers start the code with the sections of this name. */
void x86_emit_code_start(GString *out, uint64_t address)
{
    g_string_append_printf(out, ".section .text.unlikely,\"axR\",@progbits\n.balign %d\n.skip %u, 0x90\n",
                           CACHE_LINE, CACHE_LINE + (unsigned)(address % CACHE_LINE));
}
