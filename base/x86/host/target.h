/* What compilers and LLVM's tools must be told about the CPU that code is for. */
#pragma once
#include "base/support/lists.h"

#define X86_LLVM_TRIPLE "x86_64-unknown-linux-gnu"

/* The feature that every x86-64 has. */
#define X86_LEAST_FEATURE "sse2"

bool x86_includes_avx512(const GPtrArray *features);

/* Appends the flags for code that runs on this host, less what PISA_DISABLE hides. Where the compiler takes
 * the host for one with AVX10, no -mno- flag of AVX-512 has any effect, so the features are named one by one.
 */
void x86_host_flags(bool avx512, bool has_avx10, GPtrArray *flags);

#define X86_NATIVE_FLAG "-march=native"
#define X86_AVX10_MACRO "__AVX10_"

/* The flag that keeps jumps off 32-byte boundaries, or NULL where this host needs none. Cores of the Skylake
 * family decode such a jump's neighbourhood afresh on every pass, which can double the time of a short loop.
 */
const char *x86_jump_padding_flag(bool clang);

/* The same as x86_host_flags for code that is only modelled, on some CPU that has these features. */
void x86_modelled_flags(bool avx512, const GPtrArray *features, GPtrArray *flags);
