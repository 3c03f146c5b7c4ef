/* Times the outermost call of a function, however that ends: by a return, a tail call or an exception.
 *
 * The function's entry pushes rax, puts the address of its body there, and jumps here. The caller's return
 * address moves to the thread's link, so the body finds the stack and its arguments as they were. */
#include "base/x86/emit/thread_link.h"
#include <sys/syscall.h>

/* DW_CFA_expression: the register of that DWARF number is kept at an offset from rbx. */
#define KEPT_IN_LINK(number, offset) .cfi_escape 0x10, number, 2, 0x73, offset

/* The fences keep the function's own work between the two readings. */
.macro add_ticks operation
        push %rax
        push %rdx
        lfence
        rdtsc
        shl $32, %rdx
        or %rdx, %rax
        \operation %rax, %gs:THREAD_TICKS
        pop %rdx
        pop %rax
        lfence
.endm

.macro end_call
        add_ticks add
        incq %gs:THREAD_CALLS
        decq %gs:THREAD_CALLS_LEFT
        jz end_program
.endm

.macro function name
        .globl \name
        .hidden \name
        .type \name, @function
        .p2align 4
\name:
.endm

        .text
        function x86_time_call
        .cfi_startproc
        .cfi_personality 0x1b, on_exception
        .cfi_undefined rip
        movq $1, %gs:THREAD_DEPTH
        mov %rax, %gs:THREAD_BODY
        pop %rax
        popq %gs:THREAD_RETURN
        mov %rbx, %gs:THREAD_RBX
        mov %gs:THREAD_SELF, %rbx
        add_ticks sub
        /* The unwinder tells frames apart by their addresses, so this one claims a word that it does not have.
         * DW_CFA_val_offset then gives the caller's stack pointer. */
        .cfi_remember_state
        .cfi_def_cfa rsp, 8
        .cfi_escape 0x14, 7, 1
        KEPT_IN_LINK(16, THREAD_RETURN)
        KEPT_IN_LINK(3, THREAD_RBX)
        call *THREAD_BODY(%rbx)
        .cfi_restore_state
        end_call
        pushq %gs:THREAD_RETURN
        mov %gs:THREAD_RBX, %rbx
        movq $0, %gs:THREAD_DEPTH
        ret
        .cfi_endproc

/* The unwinder calls this once as it searches, and again as it leaves the frame. */
on_exception:
        test $2, %esi
        jz 1f
        end_call
        movq $0, %gs:THREAD_DEPTH
1:      mov $8, %eax
        ret

end_program:
        movq $0, %gs:THREAD_DEPTH
        mov $SYS_exit_group, %eax
        xor %edi, %edi
        syscall

/* Two timed functions of known work, from which the clock's own cost follows. */
        .irp multiplies, 16, 32
        function x86_timed_chain_\multiplies
        push %rax
        lea 1f(%rip), %rax
        jmp x86_time_call
1:
        .rept \multiplies
        imul %rdi, %rdi
        .endr
        ret
        .endr

        .section .note.GNU-stack, "", @progbits
