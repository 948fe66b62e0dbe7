// The stand-in's sharing of buffers with OpenGL. What was written while one was mapped is uploaded on
// unmapping.
#pragma once

#include <cuda_runtime.h>

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
using cudaGraphicsResource_t = struct StandInResource*;
inline constexpr unsigned cudaGraphicsRegisterFlagsWriteDiscard = 2;

cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t* resource, unsigned buffer, unsigned flags);
cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource);
cudaError_t cudaGraphicsMapResources(int count, cudaGraphicsResource_t* resources, cudaStream_t stream);
cudaError_t cudaGraphicsResourceGetMappedPointer(void** memory, std::size_t* bytes,
                                                 cudaGraphicsResource_t resource);
cudaError_t cudaGraphicsUnmapResources(int count, cudaGraphicsResource_t* resources, cudaStream_t stream);
// NOLINTEND(readability-identifier-naming)
