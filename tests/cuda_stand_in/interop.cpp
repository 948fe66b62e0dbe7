// Sharing buffers with OpenGL. What was written while one was mapped is uploaded on unmapping.
#include <glad/gl.h>

#include <utility>

#include "cuda_stand_in/runtime.h"

// NOLINTNEXTLINE(readability-identifier-naming): CUDA's name.
struct cudaGraphicsResource {
  unsigned buffer;
  std::size_t bytes;
  void* memory;
  bool isMapped;
};

namespace {

std::size_t bindAndMeasure(unsigned buffer) {
  GLint64 bytes = 0;
  glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
  glGetBufferParameteri64v(GL_COPY_WRITE_BUFFER, GL_BUFFER_SIZE, &bytes);
  return static_cast<std::size_t>(bytes);
}

}  // namespace

extern "C" cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t* resource, unsigned buffer,
                                                    unsigned /*flags*/) {
  if (stand_in::faults().failInterop) return stand_in::fail(cudaErrorUnknown);
  *resource = new cudaGraphicsResource{buffer, bindAndMeasure(buffer), nullptr, false};
  return cudaMalloc(&(*resource)->memory, (*resource)->bytes);
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource) {
  const cudaError_t status = cudaFree(resource->memory);
  delete resource;
  return status;
}

cudaError_t cudaGraphicsMapResources(int /*count*/, cudaGraphicsResource_t* resources, cudaStream_t stream) {
  if (const cudaError_t status = stand_in::checkStream(stream); status != cudaSuccess) return status;
  cudaGraphicsResource& resource = **resources;
  // A buffer may not be resized while it is registered.
  if (std::exchange(resource.isMapped, true) || bindAndMeasure(resource.buffer) != resource.bytes)
    return stand_in::fail(cudaErrorInvalidResourceHandle);
  return cudaSuccess;
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** devPtr, std::size_t* size,
                                                 cudaGraphicsResource_t resource) {
  *devPtr = resource->memory;
  *size = resource->bytes;
  return resource->isMapped ? cudaSuccess : stand_in::fail(cudaErrorInvalidResourceHandle);
}

cudaError_t cudaGraphicsUnmapResources(int /*count*/, cudaGraphicsResource_t* resources,
                                       cudaStream_t stream) {
  cudaGraphicsResource& resource = **resources;
  resource.isMapped = false;
  const cudaError_t status = cudaStreamSynchronize(stream);
  glBufferSubData(GL_COPY_WRITE_BUFFER, 0, static_cast<GLsizeiptr>(bindAndMeasure(resource.buffer)),
                  resource.memory);
  return status;
}
