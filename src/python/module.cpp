// The module greenbrot._engine, which only the package uses. python/greenbrot/_engine.pyi describes it.
// Text comes and goes as bytes, since a file's name need not be UTF-8.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "base/platform.h"
#include "cli/commands.h"
#include "devices/choose.h"
#include "python/workbench.h"
#include "scene/keys.h"
#include "scene_io/scene_text.h"
#include "still/scene_source.h"

namespace nb = nanobind;

namespace gb {
namespace {

using Words = std::vector<nb::bytes>;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;
template <class Number>
using Image = nb::ndarray<nb::numpy, const Number, nb::ndim<3>, nb::c_contig>;

std::string textOf(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

std::vector<std::string> textsOf(const Words& words) {
  std::vector<std::string> texts(words.size());
  std::ranges::transform(words, texts.begin(), textOf);
  return texts;
}

nb::object readable(const std::string& text) {
  return nb::steal(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace"));
}

template <class Work>
auto unlocked(const Work& work) {
  const nb::gil_scoped_release release;
  return work();
}

void translateFailure(const std::exception_ptr& failure, void* /*unused*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, readable(error.what()).ptr());
  } catch (const std::exception& error) {
    PyErr_SetObject(PyExc_RuntimeError, readable(describeFailure(error)).ptr());
  }
}

// The array reads the values where they are, and keeps their owner alive.
template <class Number>
Image<Number> imageOf(std::span<const Number> values, ImageSize size, nb::handle owner) {
  return Image<Number>(values.data(), {size.rows(), size.columns(), values.size() / size.pixels()}, owner);
}

Image<float> densityOf(const FinishedRender& render) {
  auto values = std::make_unique<PageArray<float>>(unlocked([&] { return render.density(); }));
  const nb::capsule owner(values.get(),
                          [](void* owned) noexcept { delete static_cast<PageArray<float>*>(owned); });
  return imageOf<float>(values.release()->values(), render.checkpoint().scene.image, owner);
}

nb::tuple renderOn(Workbench& bench, Call& call, const Arguments& arguments, const SceneSource& source,
                   const FinishedRender* earlier) {
  const auto [render, failure] = unlocked([&] { return bench.render(call, arguments, source, earlier); });
  return nb::make_tuple(render, readable(failure));
}

nb::list describeDevices() {
  nb::list all;
  for (const ListedDevice& device :
       unlocked([] { return listDevices({.threads = coreCount(), .gpu = {.isGuest = true}}); })) {
    all.append(nb::make_tuple(backendNames().at(static_cast<std::size_t>(device.request.kind)),
                              device.request.device, readable(device.found.name),
                              readable(device.found.problem), device.found.isSoftware));
  }
  return all;
}

// Python never changes one, so threads can share it.
// TOML holds these as text. Nothing for any other key, or for a number with more digits than a double.
std::optional<Complex> complexAt(SceneSource source, const std::string& key) {
  const Field field = locate(source.draft.scene, findKey(key));
  if (Complex* const* value = std::get_if<Complex*>(&field)) return **value;
  DecimalComplex* const* value = std::get_if<DecimalComplex*>(&field);
  return value != nullptr && (*value)->isShort() ? std::optional((*value)->rounded()) : std::nullopt;
}

void requireKey(const nb::bytes& key) {
  at({.key = textOf(key)}, [&] {
    if (!isTableKey(textOf(key))) findKey(textOf(key));
  });
}

void bindSource(nb::module_& module) {
  nb::class_<SceneSource>(module, "Source")
      .def(nb::init<>())
      .def_static(
          "open",
          [](const nb::bytes& name) { return unlocked([text = textOf(name)] { return openScene(text); }); })
      .def_static("parse", [](const std::string& toml) { return SceneSource{parseScene(toml, "", {})}; })
      .def("without_counts", [](const SceneSource& source) { return SceneSource{source.draft}; })
      .def("with_value",
           [](SceneSource source, const nb::bytes& key, const nb::bytes& value) {
             source.draft.set(textOf(key), textOf(value), {.file = "--set"});
             return source;
           })
      .def("toml", [](const SceneSource& source) { return formatScene(source.draft.scene); })
      .def("complex_at", complexAt);
  module.def("require_key", requireKey);
}

void bindRender(nb::module_& module) {
  nb::class_<FinishedRender>(module, "Render")
      .def("source", [](const FinishedRender& render) { return SceneSource{{render.checkpoint().scene}}; })
      .def("samples", [](const FinishedRender& render) { return render.progress().samples; })
      .def("noise", [](const FinishedRender& render) { return render.progress().noise; })
      .def("seconds", [](const FinishedRender& render) { return render.progress().seconds; })
      .def("picture",
           [](const FinishedRender& render) {
             return imageOf(render.picture(), render.checkpoint().scene.image, nb::find(render));
           })
      .def("density", densityOf)
      .def("save", &FinishedRender::save, WithoutLock())
      .def("save_preview", [](const FinishedRender& render, const nb::bytes& path) {
        unlocked([&, name = textOf(path)] { render.savePreview(name); });
      });
}

void bindCommands(nb::module_& module) {
  const nb::class_<Arguments> arguments(module, "Arguments");
  module.def("parse", [](const Words& words) {
    Arguments parsed = parseForThisMachine(textsOf(words));
    if (parsed.command.empty()) throw InputError("help(greenbrot) describes the options");
    return parsed;
  });
  nb::class_<Call>(module, "Call")
      .def(nb::init<>())
      .def("stop", &Call::stop)
      .def("abandon", &Call::abandon)
      .def("progress", &Call::progress)
      .def("take_warnings", [](Call& call) {
        nb::list all;
        for (const std::string& warning : call.takeWarnings()) all.append(readable(warning));
        return all;
      });
  nb::class_<Workbench>(module, "Workbench")
      .def(nb::init<>())
      .def("render", renderOn, nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("animate", &Workbench::animate, WithoutLock())
      .def("close", &Workbench::close, WithoutLock());
  module.def("presets", presetNames);
  module.def("devices", describeDevices);
  module.def("main", [](const Words& words) { return runProgram(textsOf(words)); });
}

}  // namespace
}  // namespace gb

NB_MODULE(_engine, module) {
  // A script may well hold a result until it ends.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(gb::translateFailure);
  gb::bindSource(module);
  gb::bindRender(module);
  gb::bindCommands(module);
}
