#include "scene_io/scene_link.h"

#include <zlib.h>

#include <algorithm>
#include <memory>

#include "base/text.h"
#include "scene_io/scene_text.h"

namespace gb {
namespace {

constexpr char kLinkVersion = '1';
const char* const kLinksName = "the link";
constexpr std::size_t kLargestUnpacked = 1U << 20U;
constexpr std::size_t kChecksumBytes = 4;
// No header of zlib's, and its largest window.
constexpr int kRawDeflate = -15;

// Chats take "_" and "-" for emphasis and drop them at the end, so these are all that a link has.
constexpr std::string_view kLinkDigits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
// For a block of that many bytes.
constexpr std::array<std::size_t, 9> kDigitsFor{0, 2, 3, 5, 6, 7, 9, 10, 11};

// Deflate's preset dictionary. Stored links depend on every byte, so only a new link version may change it.
constexpr std::string_view kLinkDictionary = R"toml(orbit.branch="exponent"opposite-c"
orbit.converge=1e-06
sampling.method="uniform"random"
sampling.precision="double"
sampling.mirror=false
sampling.seed=
sampling.region=[-2.0, -2.0, 2.0, 2.0]
image.transparent=true
image.dpi=300
image.supersample=2
animation.tempo=
animation.pulse=[{ target = "tone.exposure", band = [30.0, 150.0], amount = 0.2, release = 0.2 }]
animation.duration=12.0
animation.fps=60.0
animation.loop=true
animation.shutter=0.5
animation.spin=[
  { targets = ["coefficients.p", "coefficients.q", "coefficients.r"], axis = [0.0, 1.0, 0.0], turns = 1.0 },
]
animation.track=[
  { target = "view.span", keys = [
  { time = 0.0, value = 0.0, ease = "smooth" }, { time = 5.0, value = "linear" }, "hold" },
] },
]
mode="anti-buddhabrot"
mode="escape-time"
escape_time.max_iterations=1000
escape_time.iterations_per_decade=
escape_time.coloring="cycle"ranges"bands"root"index"
escape_time.inside="#ffffff"
escape_time.supersample=2
escape_time.period=
escape_time.offset=0.
escape_time.relief=1.0
escape_time.light_angle=
escape_time.outline=
escape_time.stops=[
  { iterations = 0, color = "#000000" }, { iterations = 1
view.flip=true
view.tilt.zr_cr=
view.tilt.zi_ci=
view.tilt.zr_ci=
view.tilt.zi_cr=
counts_black=
counts_white=
white_level=
title="The Buddhabrot in fire, on paper, coloured by the direction of each step: a Julia set, times closer"
title="A Green Fractal: the conjugated cubic in three colours"
spectrum.by="escape"step"progress"origin"speed"direction"turn"
spectrum.range=[0.0, 1.0]
spectrum.palette="rainbow"viridis"magma"ember"
spectrum.balance=0.
tone.curve="log-counts"linear"equalize"
tone.strength=
tone.counts=
tone.palette=[
  { at = 0.0, color = "#ff0000" }, { at = 0.
tone.palette=["#000000", "#ffffff"]
tone.gamma=1.25
tone.white=99.5
tone.black=0.0
tone.exposure=-0.
tone.denoise=1.0
tone.blend="ink"
tone.blend="light"
tone.saturation=1.
tone.haze=
tone.glow=0.1
tone.glow_radius=0.0
tone.background="#0
tone.dither=true
orbit.start="c"
orbit.formula="p*w^3 + q*w^2 + r*w + c"
orbit.escape_radius=4.0
orbit.skip=1
coefficients={ p = 0.3, q = 0.4, r = 1.0 }
view.center="-0.1+0.5i"
view.span=3.0
view.rotation=90.0
image.width=1920
image.height=1080
image.width=1600
image.height=1600
sampling.samples=200000000
[[channel]]
min_iterations=
max_iterations=5000
color="#ff0000"
gain=1.
[[channel]]
max_iterations=)toml";

[[noreturn]] void refuseDamagedLink() {
  throw InputError("it is cut short or damaged; copy all of it again", {.file = kLinksName});
}

const Bytef* zlibBytes(std::string_view bytes) { return reinterpret_cast<const Bytef*>(bytes.data()); }

std::string checksumOf(std::string_view text) {
  const uLong sum = crc32(0, zlibBytes(text), static_cast<uInt>(text.size()));
  std::string bytes;
  for (std::size_t index = 0; index < kChecksumBytes; ++index)
    bytes += static_cast<char>(sum >> 8 * index & 0xffU);
  return bytes;
}

// Returns false unless it all fits in `output`, which is then cut to its length.
bool runZlib(z_stream& stream, int (*run)(z_streamp, int), std::string_view input, std::string& output) {
  stream.next_in = zlibBytes(input);
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = reinterpret_cast<Bytef*>(output.data());
  stream.avail_out = static_cast<uInt>(output.size());
  const bool isWhole = run(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_in == 0;
  output.resize(stream.total_out);
  return isWhole;
}

std::string deflated(std::string_view text) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, kRawDeflate, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) !=
      Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> owner(&stream, deflateEnd);
  deflateSetDictionary(&stream, zlibBytes(kLinkDictionary), kLinkDictionary.size());
  std::string bytes(deflateBound(&stream, static_cast<uLong>(text.size())), 0);
  runZlib(stream, deflate, text, bytes);
  return bytes;
}

std::string inflated(std::string_view bytes) {
  z_stream stream{};
  if (inflateInit2(&stream, kRawDeflate) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> owner(&stream, inflateEnd);
  inflateSetDictionary(&stream, zlibBytes(kLinkDictionary), kLinkDictionary.size());
  std::string text(kLargestUnpacked + 1, 0);
  const bool isWhole = runZlib(stream, inflate, bytes, text);
  if (text.size() > kLargestUnpacked)
    throw InputError("it unpacks to more than the limit of 1 MB", {.file = kLinksName});
  if (!isWhole) refuseDamagedLink();
  return text;
}

std::string inLinkDigits(std::string_view bytes) {
  std::string digits;
  for (std::size_t start = 0; start < bytes.size(); start += 8) {
    const std::string_view block = bytes.substr(start, 8);
    std::uint64_t number = 0;
    for (std::size_t index = 0; index < block.size(); ++index)
      number |= std::uint64_t{static_cast<unsigned char>(block[index])} << 8 * index;
    for (std::size_t count = kDigitsFor.at(block.size()); count > 0; --count, number /= kLinkDigits.size())
      digits += kLinkDigits[static_cast<std::size_t>(number % kLinkDigits.size())];
  }
  return digits;
}

std::string fromLinkDigits(std::string_view digits) {
  std::string bytes;
  for (std::size_t start = 0; start < digits.size(); start += kDigitsFor.back()) {
    const std::string_view block = digits.substr(start, kDigitsFor.back());
    const auto length = std::ranges::find(kDigitsFor, block.size());
    if (length == kDigitsFor.end()) refuseDamagedLink();
    std::uint64_t number = 0;
    for (std::size_t index = block.size(); index-- > 0;)
      number = number * kLinkDigits.size() + kLinkDigits.find(block[index]);
    for (auto count = length - kDigitsFor.begin(); count > 0; --count, number >>= 8U)
      bytes += static_cast<char>(number & 0xffU);
  }
  return bytes;
}

// What follows the "#", without the line breaks, brackets and full stop that a message may have given it.
std::string packedPartOf(std::string_view link) {
  std::string packed(link.find('#') == std::string_view::npos ? "" : link.substr(link.rfind('#') + 1));
  std::erase_if(packed, [](char letter) { return letter == '\n' || letter == '\r' || letter == ' '; });
  packed.erase(packed.find_last_not_of(".,;:!?)]>\"'`") + 1);
  return packed;
}

}  // namespace

std::string packLink(std::string_view text) {
  return kLinkVersion + inLinkDigits(checksumOf(text) + deflated(text));
}

std::string linkTo(const Scene& scene, std::string_view address) {
  Scene silent = scene;
  silent.animation.sound.clear();
  const std::string text = formatBriefly(silent);
  if (text.size() > kLargestUnpacked)
    throw InputError("this scene is too large for a link; share its file instead");
  return std::string(address.substr(0, address.find('#'))) + '#' + packLink(text);
}

bool isLink(std::string_view text) {
  constexpr std::size_t kShortest = 10;
  const std::string_view address = trim(text.substr(0, text.find('#')));
  if (address.find_first_of(" \n") != std::string_view::npos) return false;
  if (address.find("://") != std::string_view::npos) return true;
  const std::string packed = packedPartOf(text);
  return packed.size() >= kShortest && packed[0] >= '1' && packed[0] <= '9' &&
         packed.find_first_not_of(kLinkDigits) == std::string::npos;
}

SceneDraft parseLink(std::string_view link) {
  const std::string packed = packedPartOf(link);
  if (packed.empty())
    throw InputError("it has no scene after a '#', and greenbrot fetches nothing", {.file = kLinksName});
  if (packed[0] > kLinkVersion && packed[0] <= '9')
    throw InputError("it is from a newer greenbrot", {.file = kLinksName});
  if (packed[0] != kLinkVersion || packed.find_first_not_of(kLinkDigits) != std::string::npos)
    refuseDamagedLink();
  const std::string bytes = fromLinkDigits(std::string_view(packed).substr(1));
  if (bytes.size() <= kChecksumBytes) refuseDamagedLink();
  const std::string text = inflated(std::string_view(bytes).substr(kChecksumBytes));
  if (!bytes.starts_with(checksumOf(text))) refuseDamagedLink();
  return parseStrangersScene(text, kLinksName);
}

}  // namespace gb
