#include "base/x86/models/samples.h"

const char *x86_sample_text(x86_sample kind)
{
    static const char *const TEXTS[SAMPLES] = {
        [SAMPLE_ADD] = "addq %rax, %rbx",
        [SAMPLE_SHIFT] = "shlq $3, %rbx",
        [SAMPLE_MULTIPLY] = "imulq %rax, %rbx",
        [SAMPLE_DIVIDE] = "divl %ebx",
        [SAMPLE_JUMP] = "jne .Lsample",
        [SAMPLE_LOAD] = "movq (%rdi), %rax",
        [SAMPLE_STORE] = "movq %rax, (%rdi)",
        [SAMPLE_VECTOR_ADD] = "paddd %xmm0, %xmm1",
        [SAMPLE_VECTOR_SHIFT] = "pslld $3, %xmm1",
        [SAMPLE_SHUFFLE] = "pshufd $1, %xmm0, %xmm1",
        [SAMPLE_VECTOR_MULTIPLY] = "pmaddwd %xmm0, %xmm1",
        [SAMPLE_VECTOR_LOAD] = "movaps (%rdi), %xmm1",
        [SAMPLE_VECTOR_STORE] = "movaps %xmm1, (%rdi)",
        [SAMPLE_FLOAT_ADD] = "addsd %xmm0, %xmm1",
        [SAMPLE_FLOAT_MULTIPLY] = "mulpd %xmm0, %xmm1",
        [SAMPLE_ADD_FROM_MEMORY] = "addq (%rdi), %rbx",
        [SAMPLE_VECTOR_ADD_FROM_MEMORY] = "paddd (%rdi), %xmm1",
        [SAMPLE_FLOAT_ADD_FROM_MEMORY] = "addsd (%rdi), %xmm1",
    };
    return TEXTS[kind];
}
