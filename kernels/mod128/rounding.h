/* Arithmetic in doubles must round to nearest and never trap, whatever the caller has chosen. A compiler may
 * move such arithmetic past these calls, so what they enclose must be a call that is not inlined. */
#pragma once
#include <xmmintrin.h>

static inline unsigned rounding_enter(void)
{
    const unsigned callers = _mm_getcsr();
    _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_NEAREST);
    return callers;
}

/* The caller's exception flags come back too. */
static inline void rounding_leave(unsigned callers)
{
    _mm_setcsr(callers);
}
