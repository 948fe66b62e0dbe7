// Gives the macros of kernels/portable.h their GLSL meaning.

#define GB_FN
#define GB_LARGE_FN
#define GB_METHOD
#define GB_LARGE_METHOD
#define GB_UNROLL
#define GB_NO_UNROLL
#define GB_SELDOM(condition) (condition)
#define GB_CONSTANT const
#define GB_MEMBER_CONSTANT const
#define GB_UINT64 uvec2
#define GB_INDEX uint
#define GB_COUNT double
#define GB_COUNTER(reader, index) countAt(index)
#define GB_IN(Type) Type
#define GB_INOUT(Type) inout Type
#define GB_TEMPLATE
#define GB_OF(Type) Type
// A pointer only keeps its place in the layout. Its array is a storage buffer of the same name.
#define GB_POINTER(Type) uvec2
#define GB_CONST_POINTER(Type) uvec2
#define GB_REST_OF_POINTER
#define GB_AT(owner, array, index) array[index]
#define GB_INDEXED(job) storedJob
#define GB_PRECISE precise
#define GB_ALIGNED
#define GB_ZERO
#define GB_EXACT(literal) Scalar(literal)
#define GB_BEGIN_NAMESPACE
#define GB_END_NAMESPACE
