#include "gpu/cuda/cuda_film_reader.h"

#include "kernels/gpu/cuda_blocks.h"
#include "kernels/gpu/launch.h"

namespace gb {

CudaFilmReader::CudaFilmReader(Gpu& gpu, std::shared_ptr<CudaQueue> queue, uint blocks)
    : GpuFilmReader(gpu),
      queue_(std::move(queue)),
      blocks_(blocks),
      route_(std::make_shared<WindowRoute>(queue_->stream().context())) {}

std::shared_ptr<GpuBuffer> CudaFilmReader::takeBuffer(MemoryPool<GpuBuffer>& pool, std::size_t bytes) {
  return pool.take(bytes, [&](std::size_t size) { return gpu_.allocate(size); });
}

uint CudaFilmReader::blocksFor(std::size_t pixels) const {
  return static_cast<uint>(std::min<std::size_t>(blocks_, (pixels + kLanesPerBlock - 1) / kLanesPerBlock));
}

std::shared_ptr<float> CudaFilmReader::take(std::size_t count) {
  const std::shared_ptr<GpuBuffer> buffer = takeBuffer(rasters_, count * sizeof(float));
  return {buffer, buffer->as<float>()};
}

void CudaFilmReader::run(const PassJob& job) {
  PassJob argument = job;
  std::vector<std::shared_ptr<GpuBuffer>> tables;
  const auto uploaded = [&](std::span<const std::byte> bytes) -> const void* {
    if (bytes.empty()) return nullptr;
    tables.emplace_back(takeBuffer(tables_, bytes.size()))->write(bytes);
    return tables.back()->address();
  };
  argument.tone.ranks = static_cast<const float*>(uploaded(ranksOf(job.tone)));
  argument.tone.palette = static_cast<const Rgb*>(uploaded(paletteOf(job.tone)));
  queue_->stream().launch(passKernel(), &argument, blocksFor(std::size_t{job.columns} * job.rows),
                          job.layers);
}

void CudaFilmReader::launch(int kernel, FilmJob job, uint channels, ImageSize size) {
  queue_->stream().launch(filmKernel(kernel), &job,
                          kernel == kSumNoise ? kNoiseWarps / kWarpsPerBlock : blocksFor(size.pixels()),
                          channels);
}

std::shared_ptr<const DeviceFrame> CudaFilmReader::takeFrame(ImageSize size, std::size_t channels) {
  const auto frame = std::make_shared<CudaFrame>();
  frame->route = route_;
  frame->size = size;
  frame->channels = channels;
  frame->densities = takeBuffer(frames_, frame->bytes());
  return frame;
}

}  // namespace gb
