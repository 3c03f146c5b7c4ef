/* The stubs of hooks.h. Each is called with one argument pushed, and keeps every register and flag as it was.
 * A site's operand slots lie just above its argument. */

#define ARGUMENT 144(%rbx)
#define SLOTS 152(%rbx)
#define LOW 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
#define HIGH 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31

/* Leaves rbx pointing at a probe_frame. */
.macro enter_stub name
        .globl \name
        .hidden \name
        .type \name, @function
\name:
        pushfq
        .irp r, r15, r14, r13, r12, r11, r10, r9, r8, rdi, rsi, rbp, rsp, rbx, rdx, rcx, rax
        push %\r
        .endr
        mov %rsp, %rbx
        and $-64, %rsp
.endm

/* The handler has kept rbp and r12 to r15. */
.macro leave_stub
        mov %rbx, %rsp
        .irp r, rax, rcx, rdx, rbx, rsi, rsi, rsi, rdi, r8, r9, r10, r11
        pop %\r
        .endr
        add $32, %rsp
        popfq
        ret
.endm

/* These call the handler with the address of the saved vectors in that register. */
.macro keeping_128 handler, vectors
        sub $256, %rsp
        .irp n, LOW
        movaps %xmm\n, \n * 16(%rsp)
        .endr
        mov %rsp, %\vectors
        call *\handler(%rip)
        .irp n, LOW
        movaps \n * 16(%rsp), %xmm\n
        .endr
.endm

.macro keeping_256 handler, vectors
        sub $512, %rsp
        .irp n, LOW
        vmovdqa %ymm\n, \n * 32(%rsp)
        .endr
        vzeroupper
        mov %rsp, %\vectors
        call *\handler(%rip)
        .irp n, LOW
        vmovdqa \n * 32(%rsp), %ymm\n
        .endr
.endm

.macro keeping_512 handler, vectors
        sub $2112, %rsp
        .irp n, LOW, HIGH
        vmovdqa64 %zmm\n, \n * 64(%rsp)
        .endr
        .irp n, 0, 1, 2, 3, 4, 5, 6, 7
        kmovq %k\n, 2048 + \n * 8(%rsp)
        .endr
        vzeroupper
        mov %rsp, %\vectors
        call *\handler(%rip)
        .irp n, LOW, HIGH
        vmovdqa64 \n * 64(%rsp), %zmm\n
        .endr
        .irp n, 0, 1, 2, 3, 4, 5, 6, 7
        kmovq 2048 + \n * 8(%rsp), %k\n
        .endr
.endm

        .bss
        .balign 8
        .irp name, hooks_on_step, hooks_on_site, hooks_on_probe
        .globl \name
        .hidden \name
\name:  .zero 8
        .endr

        .text
        enter_stub hooks_step_stub
        mov ARGUMENT, %rdi
        call *hooks_on_step(%rip)
        leave_stub

        .irp bits, 128, 256, 512
        enter_stub hooks_site_stub_\bits
        mov ARGUMENT, %rdi
        lea SLOTS, %rsi
        keeping_\bits hooks_on_site, rdx
        leave_stub

        enter_stub hooks_probe_stub_\bits
        mov %rbx, %rdi
        keeping_\bits hooks_on_probe, rsi
        leave_stub
        .endr

        .section .note.GNU-stack, "", @progbits
