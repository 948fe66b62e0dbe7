// What other OpenGL drivers than the one at hand would meet.
#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "base/child_process.h"
#include "base/embedded.h"
#include "base/platform.h"
#include "devices/double_router.h"
#include "gpu/formula_source.h"
#include "gpu/gl/gl_gpu.h"
#include "gpu/gl/gl_shaders.h"
#include "kernels/gpu/film_jobs.h"
#include "opengl/compute.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

std::unique_ptr<Backend> openGl() { return openBackend({.kind = BackendKind::kGl}, {}); }

// Empty if the reference compiler accepts it.
std::string complaintsAbout(const ShaderSource& shader) {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() /
      fmt::format("greenbrot-{}{}", processId(), std::filesystem::path(shader.path).extension().string());
  std::ofstream(file) << shader.text();
  const ChildProcess::Outcome outcome = ChildProcess({"glslangValidator", file.string()}).finish();
  std::filesystem::remove(file);
  return outcome.failure.empty() ? "" : shader.path + ": " + outcome.failure + outcome.messages;
}

std::vector<ShaderSource> everyShader() {
  const Scene scene = sceneOf(R"(coefficients.k = 2.5
    orbit.start = 'sqrt(c)'
    orbit.formula = '(z^k + z^3)*(exp(w) - log(z))/(abs(z) + abs(re(z))*im(z)) - tan(z)^c + 2^conj(-z) + 1/z')");
  const OrbitPlan typed(scene.orbit, scene.coefficients, FastPaths::kSteady);
  std::vector<ShaderSource> shaders{{"shaders/layer.vert"}, {"shaders/layer.frag"}, {"shaders/pass.vert"}};
  for (int pass = 0; pass <= kFinishPass; ++pass) {
    shaders.push_back({"shaders/pass.comp",
                       {{"PASS", pass},
                        {"CHANNELS", 3},
                        {"CURVE", kCurveLog},
                        {"HAS_PALETTE", 1},
                        {"BLEND", pass % 3},
                        {"HAS_SPECTRUM", pass % 2},
                        {"HAS_ASIDE", 1},
                        {"DEPTH", pass == kFinishPass ? 0 : 8}}});
  }
  for (const int pass :
       {kHalvePass, kShrinkPass, kSpreadPass, kLightPass, kFinishFinePass, kStorePass, kFinishPass}) {
    std::map<std::string, int> variant = variantOf({.pass = pass, .aside = {nullptr, 1, 1}});
    variant.insert({{"ROW_LENGTH", 2048}, {"DRAWS_PICTURE", pass >= kStorePass ? 1 : 0}});
    for (const bool isEmbedded : {false, true})
      shaders.push_back({"shaders/pass.frag", variant, {}, isEmbedded});
  }
  for (const int kernel : {kReadFilm, kFindExtremes, kCountBins, kSumNoise})
    shaders.push_back({"shaders/film.comp", {{"KERNEL", kernel}, {"SLICES", 2}, {"SLICE_SHIFT", 24}}});
  shaders.push_back(shaderOf({.task = KernelTask::kScatter}, 1, 1U << 27U));
  shaders.push_back(shaderOf({.task = KernelTask::kDeep, .wide = true}, 1, 1U << 27U));
  for (const KernelTask task : {KernelTask::kEscaping, KernelTask::kStaying, KernelTask::kEscapingSpectrum,
                                KernelTask::kWalking, KernelTask::kEscapeTime}) {
    for (const bool wide : {false, true}) {
      for (const KernelChoice& kernel :
           {KernelChoice{.task = task, .wide = wide, .mandelbrot = true},
            KernelChoice{task, wide, kPolynomial, 5},
            KernelChoice{.task = task, .wide = wide, .path = kProgram, .startIsProgram = true},
            KernelChoice{.task = task,
                         .wide = wide,
                         .path = kProgram,
                         .startIsProgram = true,
                         .formula = formulaSource(typed.stepCode, typed.startCode, typed.branch, false)}})
        shaders.push_back(shaderOf(kernel, wide ? 1 : 3, 1U << 27U));
    }
  }
  return shaders;
}

TEST(OpenGl, EveryShaderPassesTheReferenceCompiler) {
  std::set<std::string> checked;
  for (const ShaderSource& shader : everyShader()) {
    EXPECT_EQ(complaintsAbout(shader), "");
    checked.insert(shader.path);
  }
  for (const EmbeddedFile& file : embeddedKernels()) {
    const bool isWhole = file.path.starts_with("shaders/") && !file.path.ends_with(".glsl");
    EXPECT_EQ(checked.contains(std::string(file.path)), isWhole) << file.path;
  }
  EXPECT_NE(complaintsAbout(shaderOf({.path = kProgram, .formula = "float x = 1.0##lf;"}, 1, 8)), "");
}

// For scripts/test-on, since a real compiler takes minutes.
TEST(OpenGl, EveryShaderCompilesOnAWantedDriver) {
  const char* wanted = std::getenv("GREENBROT_WANTED_DRIVER");
  if (wanted == nullptr) GTEST_SKIP();
  const std::unique_ptr<Gpu> gpu = openGlGpu(0);
  ASSERT_THAT(gpu->traits().name, HasSubstr(wanted));
  for (const ShaderSource& shader : everyShader()) {
    if (!shader.path.ends_with(".comp")) continue;
    EXPECT_NO_THROW(ProgramBuild({{GL_COMPUTE_SHADER, shader}}).finish()) << shader.path;
  }
}

TEST(OpenGl, ASingleShaderHasNoDoubleInIt) {
  EXPECT_THAT(shaderOf({.path = kProgram}, 1, 8).text(), testing::Not(testing::ContainsRegex("[0-9]lf")));
  EXPECT_THAT(shaderOf({.wide = true}, 1, 8).text(), HasSubstr("3.14159265358979323846lf"));
}

TEST(OpenGl, TheCompilersLogIsShownWholeAndAMissingParameterIsAnError) {
  std::string broken;
  for (int line = 0; line < 200; ++line)
    broken += fmt::format("float wrong{0}() {{ return missing{0}; }}\n", line);
  const std::unique_ptr<Gpu> gpu = openGlGpu(0);
  EXPECT_THAT(errorOf<DeviceError>(
                  [&] { gpu->prepare({.path = kProgram, .formula = broken}, *gpu->allocate(8), true); }),
              AllOf(HasSubstr("missing0"), HasSubstr("missing199")));
  EXPECT_THROW(uniformOf(buildDrawingProgram("shaders/layer"), "corner"), std::logic_error);
}

// Replaces one of the driver's functions for as long as it lives.
template <class Function>
class Replaced {
 public:
  Replaced(Function& function, std::type_identity_t<Function> other)
      : place_(function), own_(std::exchange(function, other)) {}
  Replaced& operator=(Replaced&&) = delete;
  ~Replaced() { place_ = own_; }

 private:
  Function& place_;
  Function own_;
};

TEST(OpenGl, OnlyThePictureCrossesForAPreviewOrAFrame) {
  const std::unique_ptr<Backend> gl =
      openBackend({.kind = BackendKind::kGl, .gpu = {.launchSeconds = 10}}, {});
  static const auto fetch = glad_glGetBufferSubData;
  static const auto wait = glad_glClientWaitSync;
  static std::size_t bytes = 0;
  static int waits = 0;
  const Replaced fetches(glad_glGetBufferSubData,
                         [](GLenum target, GLintptr offset, GLsizeiptr count, void* place) {
                           bytes += static_cast<std::size_t>(count);
                           fetch(target, offset, count, place);
                         });
  const Replaced waiting(glad_glClientWaitSync, [](GLsync sync, GLbitfield flags, GLuint64 patience) {
    const GLenum outcome = wait(sync, flags, patience);
    waits += patience > 0 && outcome != GL_TIMEOUT_EXPIRED ? 1 : 0;
    return outcome;
  });
  Scene scene = sceneOf(kTwoTraces + "tone.denoise = 1", {400, 300}, 20'000);
  const std::size_t values = 3 * scene.image.pixels();
  const PreviewOptions preview{20'000, filteringOf(scene)};
  std::unique_ptr<Session> session =
      finished(*gl, {.scene = scene, .limits = {.samples = 20'000}, .threads = 1, .preview = preview});
  EXPECT_TRUE(session->developer().measured(preview.filtering).onHost);
  // The film has 16 bytes for each value. The rest is the levels, and the sampler's tallies.
  EXPECT_LT(bytes, sizeof(float) * values + 600'000);

  bytes = waits = 0;
  for (Channel& channel : scene.channels) channel.whiteLevel = 1;
  EXPECT_TRUE(session->developer().pictureOnDevice(scene, 8));
  EXPECT_EQ(bytes, values);
  EXPECT_EQ(waits, 1);
}

TEST(OpenGl, AResetOrADroppedLaunchIsAnErrorThatKeepsWhatWasFetched) {
  const auto expectFailures = [](const auto& breakDriver, const char* message) {
    const std::unique_ptr<Backend> gl = openGl();
    const std::unique_ptr<Tracer> tracer = gl->traced(sceneOf("channel.max_iterations = 20"), 5'000);
    const std::vector<float> fetched = valuesOf(tracer->film());
    const auto broken = breakDriver();
    EXPECT_THAT(errorOf<DeviceError>([&] { tracer->traceUpTo(9'000, {}); }), HasSubstr(message));
    EXPECT_EQ(tracer->samples(), 5'000);
    EXPECT_EQ(valuesOf(tracer->film()), fetched);
    EXPECT_THAT(errorOf<DeviceError>([&] { gl->escapesOf(sceneOf("mode = 'escape-time'")); }),
                HasSubstr(message));
  };
  expectFailures(
      [] {
        return Replaced(glad_glGetGraphicsResetStatusARB,
                        []() -> GLenum { return GL_GUILTY_CONTEXT_RESET_ARB; });
      },
      "was reset");
  expectFailures([] { return Replaced(glad_glDispatchCompute, [](GLuint, GLuint, GLuint) {}); },
                 "lost a launch");
}

TEST(OpenGl, TheWindowWaitsForAFormulasOwnShaderAndNeverForTheInterpreters) {
  const std::unique_ptr<Backend> gl =
      openBackend({.kind = BackendKind::kGl, .gpu = {.isInteractive = true}}, {});
  static const auto compile = glad_glShaderSource;
  static std::vector<std::string> sources;
  const Replaced watched(glad_glShaderSource,
                         [](GLuint shader, GLsizei count, const GLchar* const* texts, const GLint* lengths) {
                           sources.emplace_back(*texts);
                           compile(shader, count, texts, lengths);
                         });
  // As if the driver were still compiling.
  static const auto ask = glad_glGetProgramiv;
  const Replaced slow(glad_glGetProgramiv, [](GLuint program, GLenum what, GLint* answer) {
    what == GL_COMPLETION_STATUS_KHR ? static_cast<void>(*answer = GL_FALSE) : ask(program, what, answer);
  });
  densitiesOf(*gl, sceneOf("orbit.formula = 'z*abs(z) + c'\nchannel.max_iterations = 10", {8, 8}, 100));
  EXPECT_THAT(sources, testing::ElementsAre(HasSubstr("compiledStep")));
}

TEST(OpenGl, AsksToBeToldOfResetsAndForStorageThatTheHostCannotTouch) {
  const std::unique_ptr<Gpu> gpu = openGlGpu(0);
  const std::unique_ptr<GpuBuffer> buffer = gpu->allocate(64);
  GLint strategy = 0;
  GLint isImmutable = GL_FALSE;
  GLint access = -1;
  glGetIntegerv(GL_RESET_NOTIFICATION_STRATEGY_ARB, &strategy);
  glGetBufferParameteriv(GL_COPY_WRITE_BUFFER, GL_BUFFER_IMMUTABLE_STORAGE, &isImmutable);
  glGetBufferParameteriv(GL_COPY_WRITE_BUFFER, GL_BUFFER_STORAGE_FLAGS, &access);
  EXPECT_EQ(strategy, GL_LOSE_CONTEXT_ON_RESET_ARB);
  EXPECT_EQ(isImmutable, GL_TRUE);
  EXPECT_EQ(access, 0);
}

TEST(OpenGl, DoubleWorkGoesToTheCpuWhereItMayBeEmulated) {
  EXPECT_GT(glTraitsOf("NVIDIA GeForce RTX 4070/PCIe/SSE2").doubleSpeed, 0);
  EXPECT_GT(glTraitsOf("AMD Radeon RX 6700 XT (radeonsi, navi22)").doubleSpeed, 0);
  static constexpr const char* kXe = "Mesa Intel(R) Xe Graphics (TGL GT2)";
  openGl();
  const Replaced renderer(glad_glGetString, [](GLenum) { return reinterpret_cast<const GLubyte*>(kXe); });
  std::vector<std::string> notes;
  const std::unique_ptr<Backend> gl =
      openBackend({.kind = BackendKind::kGl}, [&](const std::string& note) { notes.push_back(note); });
  for (const char* text : {"sampling.precision = 'double'", "channel.max_iterations = 20000"}) {
    gl->start(sceneOf(text));
    EXPECT_EQ(gl->name(), "cpu") << text;
  }
  gl->start(sceneOf(""));
  EXPECT_EQ(gl->device(), kXe);
  gl->escapesOf(sceneOf("mode = 'escape-time'"));
  EXPECT_EQ(gl->name(), "cpu");
  EXPECT_THAT(notes, testing::ElementsAre(HasSubstr("emulate")));
}

TEST(DoubleShare, GrowsWithTheLongOrbitsPartOfTheWork) {
  EXPECT_EQ(doubleShareOf(sceneOf("channel.max_iterations = 16950")), 0);
  EXPECT_NEAR(doubleShareOf(sceneOf("channel.max_iterations = 1e6")), 0.3, 0.01);
  EXPECT_EQ(doubleShareOf(sceneOf("channel = { min_iterations = 1e5, max_iterations = 1e6 }")), 1);
}

}  // namespace
}  // namespace gb::test
