#include <cuda_gl_interop.h>
#include <glad/gl.h>

#include "faults.h"
#include "runtime.h"

struct StandInResource {
  unsigned buffer;
  std::size_t bytes;
  void* mapped;
};

namespace {

std::size_t bindAndMeasure(unsigned buffer) {
  GLint64 bytes = 0;
  glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
  glGetBufferParameteri64v(GL_COPY_WRITE_BUFFER, GL_BUFFER_SIZE, &bytes);
  return static_cast<std::size_t>(bytes);
}

}  // namespace

cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t* resource, unsigned buffer,
                                         unsigned /*flags*/) {
  if (stand_in::faults().failInterop) return stand_in::fail(cudaErrorUnknown);
  *resource = new StandInResource{buffer, bindAndMeasure(buffer), nullptr};
  return cudaSuccess;
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource) {
  delete resource;
  return cudaSuccess;
}

cudaError_t cudaGraphicsMapResources(int /*count*/, cudaGraphicsResource_t* resources, cudaStream_t stream) {
  if (const cudaError_t status = stand_in::checkStream(stream); status != cudaSuccess) return status;
  StandInResource& resource = **resources;
  // A buffer may not be resized while it is registered.
  if (resource.mapped != nullptr || bindAndMeasure(resource.buffer) != resource.bytes)
    return stand_in::fail(cudaErrorInvalidResourceHandle);
  return cudaMalloc(&resource.mapped, resource.bytes);
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** memory, std::size_t* bytes,
                                                 cudaGraphicsResource_t resource) {
  *memory = resource->mapped;
  *bytes = resource->bytes;
  return resource->mapped != nullptr ? cudaSuccess : stand_in::fail(cudaErrorInvalidResourceHandle);
}

cudaError_t cudaGraphicsUnmapResources(int /*count*/, cudaGraphicsResource_t* resources,
                                       cudaStream_t /*stream*/) {
  StandInResource& resource = **resources;
  glBufferSubData(GL_COPY_WRITE_BUFFER, 0, static_cast<GLsizeiptr>(bindAndMeasure(resource.buffer)),
                  resource.mapped);
  return cudaFree(std::exchange(resource.mapped, nullptr));
}
