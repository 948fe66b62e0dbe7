// Lets one text compile as C++, CUDA and GLSL. shaders/prelude.glsl gives these macros their GLSL meaning.
//
// The .h files here hold plain data, laid out alike in C++ and in a std430 buffer. The .inl files hold maths.
// They have no guards: whoever includes one first says what `Real` is (a float, a double or a bundle of
// vectors), and supplies `Complex` and the primitives that orbit/scalar.inl lists.
#pragma once

#ifdef __CUDACC_RTC__
// NVRTC has no standard library.
namespace std {
using uint32_t = unsigned;
using uint64_t = unsigned long long;
using ::fabs;
using ::floor;
using ::fma;
using ::fmin;
using ::sqrt;
}  // namespace std
#else
#include <cmath>
#include <cstdint>
#include <cstring>
#endif

#ifdef __CUDACC_RTC__
#define GB_FN static __device__ __forceinline__
#define GB_LARGE_FN GB_FN
#define GB_LARGE_METHOD GB_METHOD
#define GB_METHOD __device__ __forceinline__
#elif defined(__CUDACC__)
#define GB_FN static __host__ __device__ __forceinline__
#define GB_LARGE_FN static __host__ __device__ __noinline__
#define GB_LARGE_METHOD GB_METHOD
#define GB_METHOD __device__ __forceinline__
#elif defined(_MSC_VER)
#define GB_FN static __forceinline
#define GB_LARGE_FN __declspec(noinline) static
#define GB_LARGE_METHOD __declspec(noinline)
#define GB_METHOD __forceinline
#else
#define GB_FN [[gnu::always_inline]] static inline
#define GB_LARGE_FN [[gnu::noinline]] static
#define GB_LARGE_METHOD [[gnu::noinline]]
#define GB_METHOD [[gnu::always_inline]] inline
#endif

#ifdef __CUDA_ARCH__
#define GB_UNROLL _Pragma("unroll")
#define GB_NO_UNROLL _Pragma("unroll 1")
#elif defined(__CUDACC__) || defined(_MSC_VER)
#define GB_UNROLL
#define GB_NO_UNROLL
#else
#define GB_NO_UNROLL
#define GB_UNROLL _Pragma("GCC unroll 32")
#endif

// Keeps what a rare branch needs out of the registers of the usual one.
#if defined(__CUDACC__) || defined(_MSC_VER)
#define GB_SELDOM(condition) (condition)
#else
#define GB_SELDOM(condition) (__builtin_expect(condition, 0) != 0)
#endif

// For a loop on the host in which no pass reads what another writes.
#ifdef __clang__
#define GB_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(_MSC_VER)
#define GB_INDEPENDENT __pragma(loop(ivdep))
#else
#define GB_INDEPENDENT _Pragma("GCC ivdep")
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and member names.
#define GB_CONSTANT inline constexpr
#define GB_MEMBER_CONSTANT static constexpr
#define GB_UINT64 std::uint64_t
// Wide enough for any counter that the device can hold.
#define GB_INDEX std::uint64_t
// A histogram's count, and one of a ChannelReader's.
#define GB_COUNT std::uint64_t
#define GB_COUNTER(reader, index) (reader).counters[index]
#define GB_IN(Type) const Type&
#define GB_INOUT(Type) Type&
#define GB_TEMPLATE template <class Scalar>
#define GB_OF(Type) Type<Scalar>
#define GB_POINTER(Type) Type*
#define GB_CONST_POINTER(Type) const Type*
// Padding after a pointer in a struct that WebGL reads: it has 64 bits in a shader, and 32 in a browser.
#ifdef __wasm32__
#define GB_REST_OF_POINTER int : 32;
#else
#define GB_REST_OF_POINTER
#endif
#define GB_AT(owner, array, index) (owner).array[index]
// The job, for an array in it whose index is not known when the kernel is compiled.
#define GB_INDEXED(job) job
// Lets C++ leave a member out of an initialiser.
#define GB_ZERO \
  {             \
  }
// For a result that no compiler may reach by other roundings.
#define GB_PRECISE
// For a struct that a lane moves in one instruction.
#define GB_ALIGNED alignas(16)
// A literal that keeps all its digits in double precision. GLSL needs a suffix, which opengl/source.cpp adds.
#define GB_EXACT(literal) Scalar(literal)
// NOLINTEND(bugprone-macro-parentheses)

#define GB_BEGIN_NAMESPACE namespace gb {
#define GB_END_NAMESPACE }

namespace gb {

using uint = std::uint32_t;

// An unsigned integer of a float's or a double's size.
template <class Number>
struct BitsOf {
  using Type = std::uint32_t;
};
template <>
struct BitsOf<double> {
  using Type = std::uint64_t;
};

}  // namespace gb
