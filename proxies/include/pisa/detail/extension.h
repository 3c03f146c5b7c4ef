/* What every generated extension header builds on. */
#ifndef PISA_DETAIL_EXTENSION_H
#define PISA_DETAIL_EXTENSION_H

#include <pisa/detail/floats.h>
#include <pisa/detail/site.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef PISA_PORTABLE /* the vector intrinsics are plain C here: see portable.h */
#define PISA_NEEDS(features)
#define PISA_OPAQUE(vector) ((void)0)
#else
#define PISA_NEEDS(features) __attribute__((target(features)))
/* Hides a vector's origin, where a compiler would otherwise rewrite a good baseline into another. */
#define PISA_OPAQUE(vector) __asm__("" : "+v"(vector))
#endif

#define PISA_BUILD_emulate 1
#define PISA_BUILD_baseline 2
#define PISA_BUILD_proxy 3
#define PISA_BUILD_cautious 4
#define PISA_BUILD_real 5
#define PISA_BUILD_whole 6
#define PISA_BUILD_lean 7
#define PISA_BUILD_native 8
#define PISA_BUILD_marked 9

#define PISA_BUILD_OF(mode) PISA_BUILD_NAMED(mode)
#define PISA_BUILD_NAMED(mode) PISA_BUILD_##mode
#ifdef PISA_MODE
#define PISA_BUILD PISA_BUILD_OF(PISA_MODE)
#else
#define PISA_BUILD PISA_BUILD_baseline
#endif
#if PISA_BUILD == 0
#error "PISA_MODE must be emulate, baseline, proxy or cautious"
#endif
#define PISA_USES_BASELINES (PISA_BUILD == PISA_BUILD_baseline || PISA_BUILD == PISA_BUILD_marked)

/* An object that pisa did not compile keeps its baselines in every build. This mark lets pisa say so. It is
 * in a section that is never loaded. */
#ifdef PISA_NO_MARK
#define PISA_MARK(extension)
#else
#define PISA_MARK(extension)                                                                                 \
    __asm__(".pushsection .pisa_marks,\"\",@progbits\n.asciz \"pisa-mark:" #extension "\"\n.popsection");
#endif

/* A baseline may hold two sequences behind this switch. pisa times both, and the faster counts. */
#ifndef PISA_OTHER_BASELINE
#define PISA_OTHER_BASELINE 0
#endif

/* Whether the compiler knows a vector to be zero, so that a baseline can leave out the work for it. */
#define PISA_KNOWN_ZERO_256(v)                                                                               \
    (__builtin_constant_p((v)[0] | (v)[1] | (v)[2] | (v)[3]) && !((v)[0] | (v)[1] | (v)[2] | (v)[3]))

#define PISA_INLINE static __inline__ __attribute__((always_inline, unused))

/* The emulate build is never timed, and inlining a loop over the lanes at every use makes it slow to compile.
 */
#if PISA_BUILD == PISA_BUILD_emulate
#define PISA_EMULATED static __attribute__((noinline, unused))
#else
#define PISA_EMULATED PISA_INLINE
#endif

/* pisa's own emulate builds count the instructions that run, so as to know early how long a recording would
 * be. The macro is the offset of two words of each thread's: the count, and the depth of emulations. */
#ifdef PISA_COUNT_USES
PISA_INLINE int pisa_start_use(void)
{
    __asm__ volatile("cmpq $1, %%gs:8+%c0\n\tadcq $0, %%gs:%c0\n\tincq %%gs:8+%c0"
                     :
                     : "i"(PISA_COUNT_USES)
                     : "cc");
    return 0;
}
PISA_INLINE void pisa_end_use(__attribute__((unused)) const int *use)
{
    __asm__ volatile("decq %%gs:8+%c0" : : "i"(PISA_COUNT_USES) : "cc");
}
#define PISA_USE __attribute__((cleanup(pisa_end_use), unused)) const int pisa_use = pisa_start_use();
#else
#define PISA_USE
#endif

#ifdef __cplusplus
#define PISA_EXPORT extern "C" __attribute__((weak, used, flatten, visibility("default")))
#define PISA_LITERAL(name, value) constexpr int name = value
#define PISA_IN_RANGE(value, low, high, message) static_assert((value) >= (low) && (value) <= (high), message)
#else
#define PISA_EXPORT __attribute__((weak, used, flatten, visibility("default")))
#define PISA_LITERAL(name, value) enum { name = (value) }
#define PISA_IN_RANGE(value, low, high, message)                                                             \
    _Static_assert((value) >= (low) && (value) <= (high), message)
#endif

#define PISA_TO_SLOT(slot, value)                                                                            \
    (__builtin_memset(slot, 0, sizeof(slot)), __builtin_memcpy(slot, &(value), sizeof(value)))

/* Whether a baseline's immediates must be literals, and not parameters that become constant by inlining. */
#if defined(__clang__) || !defined(__OPTIMIZE__)
#define PISA_NEEDS_LITERALS 1
#else
#define PISA_NEEDS_LITERALS 0
#endif

/* For an asm statement: all memory that can be reached from an address; and the end of a constraint that
 * allows a folded load. Given that choice, clang would always put the operand in memory. */
#ifdef __clang__
#define PISA_BYTES_AT(qualifier, address) (*(qualifier char *)(address))
#define PISA_OR_MEMORY
#else
#define PISA_BYTES_AT(qualifier, address) (*(qualifier char(*)[])(address))
#define PISA_OR_MEMORY "m"
#endif

/* Not volatile, since a real intrinsic may be moved or dropped. Inline, so that it weighs one instruction
 * in the compiler's choices. */
#define PISA_ASM __asm__ __inline__

/* A description's C is held to the compiler's default warnings, whatever the including file asks for. */
#define PISA_PRAGMA(text) _Pragma(#text)
#define PISA_QUIET(warning) PISA_PRAGMA(GCC diagnostic ignored warning)
#ifdef __cplusplus
#define PISA_QUIET_LANGUAGE PISA_QUIET("-Wold-style-cast")
#else
#define PISA_QUIET_LANGUAGE PISA_QUIET("-Wmissing-prototypes") PISA_QUIET("-Wdeclaration-after-statement")
#endif
/* clang-format off */
#define PISA_GENERATED_BEGIN                                                                                 \
    PISA_PRAGMA(GCC diagnostic push) PISA_QUIET_LANGUAGE PISA_QUIET("-Wconversion") PISA_QUIET("-Wshadow")   \
    PISA_QUIET("-Wsign-conversion") PISA_QUIET("-Wpedantic") PISA_QUIET("-Wunused-variable")                 \
    PISA_QUIET("-Wunused-parameter") PISA_QUIET("-Wuninitialized") PISA_QUIET("-Wdouble-promotion")
/* clang-format on */
#define PISA_GENERATED_END PISA_PRAGMA(GCC diagnostic pop)

/* An intrinsic that is a macro may stand in its own argument, and so shadow its own variables. */
#define PISA_NESTED_BEGIN PISA_PRAGMA(GCC diagnostic push) PISA_QUIET("-Wshadow")
#define PISA_NESTED_END PISA_PRAGMA(GCC diagnostic pop)

#endif
