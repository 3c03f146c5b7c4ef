/* The compiler's own intrinsics, for an extension that has a use for them. They are slow to compile. */
#ifndef PISA_DETAIL_VECTORS_H
#define PISA_DETAIL_VECTORS_H

#ifndef PISA_PORTABLE
#include <immintrin.h>
#endif

/* Where the compiler lacks the vectors of 16-bit floats, they can still be passed round and cast. */
#if defined(__clang__) ? !defined(__AVX512FP16INTRIN_H) : __GNUC__ < 12
#define __m128h __m128i
#define __m256h __m256i
#define __m512h __m512i
#endif
#if defined(__clang__) ? !defined(__AVX512BF16INTRIN_H) : __GNUC__ < 10
#define __m128bh __m128i
#define __m256bh __m256i
#define __m512bh __m512i
#endif

#endif
