#include "image_io/exr.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfStdIO.h>
#include <ImfStringAttribute.h>
#include <fmt/format.h>

#include <cmath>
#include <fstream>

namespace gb {
namespace {

// The scene is stored in pieces, since ffmpeg 5.1 loses its place in the header after a longer attribute.
constexpr std::size_t kScenePieceBytes = 255;
std::string scenePieceName(std::size_t offset) {
  return fmt::format("greenbrot-scene-{:05}", offset / kScenePieceBytes);
}

float linearLight(std::uint16_t sample) {
  const float display = static_cast<float>(sample) / 65535;
  return display <= 0.04045F ? display / 12.92F : std::pow((display + 0.055F) / 1.055F, 2.4F);
}

void writeTo(Imf::OStream& stream, const Layers& layers, const std::vector<std::string>& names,
             const Picture& picture, const std::string& sceneText) {
  const ImageSize size = layers.size();
  Imf::Header header(static_cast<int>(size.width), static_cast<int>(size.height));
  for (std::size_t offset = 0; offset < sceneText.size(); offset += kScenePieceBytes)
    header.insert(scenePieceName(offset), Imf::StringAttribute(sceneText.substr(offset, kScenePieceBytes)));
  std::vector<std::string> channels{"R", "G", "B"};
  for (const std::string& name : names) channels.push_back(name + ".Y");

  // With a row stride of 0, each row is taken from the same place.
  std::vector<std::vector<float>> rows(channels.size(), std::vector<float>(size.columns()));
  Imf::FrameBuffer buffer;
  for (std::size_t index = 0; index < channels.size(); ++index) {
    header.channels().insert(channels[index], Imf::Channel(Imf::FLOAT));
    buffer.insert(channels[index],
                  Imf::Slice(Imf::FLOAT, reinterpret_cast<char*>(rows[index].data()), sizeof(float), 0));
  }
  Imf::OutputFile output(stream, header);
  output.setFrameBuffer(buffer);
  for (std::size_t row = 0; row < size.rows(); ++row) {
    const std::span<const std::uint16_t> samples = picture.row(row);
    for (std::size_t sample = 0; sample < samples.size(); ++sample)
      rows[sample % 3][sample / 3] = linearLight(samples[sample]);
    for (std::size_t layer = 0; layer < names.size(); ++layer) layers.readRow(layer, row, rows[3 + layer]);
    output.writePixels(1);
  }
}

}  // namespace

void writeExr(AtomicFile& file, const Layers& layers, const std::vector<std::string>& names,
              const Picture& picture, const std::string& sceneText) {
  std::ofstream bytes(file.temporaryPath(), std::ios::binary);
  Imf::StdOFStream stream(bytes, "EXR");
  try {
    writeTo(stream, layers, names, picture, sceneText);
  } catch (const std::exception& error) {
    file.fail(error.what());
  }
  // The library's last write is in a destructor, which hides a failure.
  if (!bytes.flush()) file.fail("the disk is full or failing");
}

std::string readExrScene(const Path& path) {
  std::ifstream bytes(path, std::ios::binary);
  Imf::StdIFStream stream(bytes, "EXR");
  const Imf::InputFile file(stream);
  if (!file.isComplete()) throw std::runtime_error("the EXR is cut off");
  std::string text;
  for (std::size_t offset = 0; file.header().find(scenePieceName(offset)) != file.header().end();
       offset += kScenePieceBytes)
    text += file.header().typedAttribute<Imf::StringAttribute>(scenePieceName(offset)).value();
  return text;
}

}  // namespace gb
