// The film's kernels and the passes on an OpenGL device.
#pragma once

#include "gpu/gl/gl_memory.h"
#include "gpu/gl/gl_passes.h"
#include "gpu/gpu_film_reader.h"

namespace gb {

class GlFilmReader final : public GpuFilmReader {
 public:
  GlFilmReader(Gpu& gpu, const HeadlessContext& context)
      : GpuFilmReader(gpu), context_(context), job_(context, sizeof(FilmJob), sizeof(FilmJob)) {}

 private:
  PassDevice& passes() override;
  void launch(int kernel, FilmJob job, uint channels, ImageSize size) override;
  std::shared_ptr<const DeviceFrame> takeFrame(ImageSize size, std::size_t channels) override;

  const HeadlessContext& context_;
  GlBuffer job_;
  GlPassDevice passes_;
  // By their definitions.
  std::map<std::map<std::string, int>, GlProgram> programs_;
};

}  // namespace gb
