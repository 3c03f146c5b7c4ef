/* Traced code calls these between any two of its instructions, with one argument pushed. They keep every
 * register and flag as it was. A site's operand slots lie just above its argument. */

.macro enter_stub name
        .globl \name
        .hidden \name
        .type \name, @function
\name:
        pushfq
        push %rbp
        mov %rsp, %rbp
        .irp r, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
        push %\r
        .endr
        and $-64, %rsp
        mov 24(%rbp), %rdi
        lea 32(%rbp), %rsi
.endm

.macro leave_stub
        lea -72(%rbp), %rsp
        .irp r, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rbp
        pop %\r
        .endr
        popfq
        ret
.endm

#define LOW 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
#define HIGH 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31

        .text
        enter_stub trace_step_stub
        call trace_step
        leave_stub

        enter_stub trace_site_avx_stub
        sub $512, %rsp
        .irp n, LOW
        vmovdqa %ymm\n, \n * 32(%rsp)
        .endr
        call trace_site
        .irp n, LOW
        vmovdqa \n * 32(%rsp), %ymm\n
        .endr
        leave_stub

        enter_stub trace_site_avx512_stub
        sub $2112, %rsp
        .irp n, LOW, HIGH
        vmovdqa64 %zmm\n, \n * 64(%rsp)
        .endr
        .irp n, 0, 1, 2, 3, 4, 5, 6, 7
        kmovq %k\n, 2048 + \n * 8(%rsp)
        .endr
        call trace_site
        .irp n, LOW, HIGH
        vmovdqa64 \n * 64(%rsp), %zmm\n
        .endr
        .irp n, 0, 1, 2, 3, 4, 5, 6, 7
        kmovq 2048 + \n * 8(%rsp), %k\n
        .endr
        leave_stub

        .globl trace_skip_stub
        .hidden trace_skip_stub
        .type trace_skip_stub, @function
trace_skip_stub:
        ret

        .section .note.GNU-stack, "", @progbits
