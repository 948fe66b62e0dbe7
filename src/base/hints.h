// What the hottest loops ask of the compiler, in each one's words.
#pragma once

#ifdef _MSC_VER
#include <xmmintrin.h>
#define GB_INLINE_LAMBDA [[msvc::forceinline]]
#define GB_UNROLL_BY(count)
#define GB_PREFETCH(address, ...) _mm_prefetch(reinterpret_cast<const char*>(address), _MM_HINT_T0)
#define GB_OPAQUE(variable)
#else
#define GB_OPAQUE(variable) asm("" : "+r"(variable))
#define GB_INLINE_LAMBDA __attribute__((always_inline))
#define GB_PRAGMA(words) _Pragma(#words)
#define GB_UNROLL_BY(count) GB_PRAGMA(GCC unroll count)
#define GB_PREFETCH __builtin_prefetch
#endif
