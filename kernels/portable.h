// Lets one text compile as C++, CUDA and GLSL. shaders/prelude.glsl gives these macros their GLSL meaning.
//
// The .h files here hold plain data, laid out alike in C++ and in a std430 buffer. The .inl files hold maths.
// They have no includes and no guards: whoever includes one first says what `Real` is (a float, a double or a
// bundle of vectors) and supplies the primitives that scalar.inl lists.
#pragma once

#include <cstdint>

#ifdef __CUDACC__
#define GB_FN static __host__ __device__ __forceinline__
#define GB_LARGE_FN static __host__ __device__ __noinline__
#define GB_METHOD __device__ __forceinline__
#else
#define GB_FN [[gnu::always_inline]] static inline
#define GB_LARGE_FN [[gnu::noinline]] static
#define GB_METHOD [[gnu::always_inline]] inline
#endif

#ifdef __CUDA_ARCH__
#define GB_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define GB_UNROLL
#else
#define GB_UNROLL _Pragma("GCC unroll 32")
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and member names.
#define GB_CONSTANT inline constexpr
#define GB_UINT64 std::uint64_t
// Wide enough for any counter that the device can hold.
#define GB_INDEX std::uint64_t
#define GB_IN(Type) const Type&
#define GB_INOUT(Type) Type&
#define GB_TEMPLATE template <class Scalar>
#define GB_OF(Type) Type<Scalar>
#define GB_POINTER(Type) Type*
#define GB_CONST_POINTER(Type) const Type*
#define GB_AT(owner, array, index) (owner).array[index]
// GLSL compilers need the degree as a constant to keep the coefficients in registers.
#define GB_DEGREE(dynamics) (dynamics).degree
// A literal that keeps all its digits in double precision.
#define GB_EXACT(literal) Scalar(literal)
// NOLINTEND(bugprone-macro-parentheses)

#define GB_BEGIN_NAMESPACE namespace gb {
#define GB_END_NAMESPACE }

namespace gb {
using uint = std::uint32_t;
}
