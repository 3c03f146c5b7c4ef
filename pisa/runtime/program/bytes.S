/* The compiler calls these of its own accord. A program may have its own, which may be traced. */
        .text
        .globl memcpy, memset
        .hidden memcpy, memset

memcpy: mov %rdi, %rax
        mov %rdx, %rcx
        rep movsb
        ret

memset: mov %rdi, %r8
        mov %esi, %eax
        mov %rdx, %rcx
        rep stosb
        mov %r8, %rax
        ret

        .section .note.GNU-stack, "", @progbits
