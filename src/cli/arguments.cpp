#include "cli/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "base/platform.h"
#include "base/text.h"
#include "scene/keys.h"
#include "scene/numbers.h"

namespace gb {
namespace {

FrameRange parseFrames(const std::string& text) {
  const std::vector<std::string_view> ends = split(text, '-');
  if (ends.size() > 2 || trim(ends.front()).empty() || trim(ends.back()).empty())
    throw InputError("expected a frame or a range such as 0-99, not " + quote(text));
  const FrameRange frames{static_cast<std::size_t>(parseWhole(ends.front())),
                          static_cast<std::size_t>(parseWhole(ends.back()))};
  if (frames.first > frames.last) throw InputError(quote(text) + " ends before it starts");
  return frames;
}

// "9000", "0.0.0.0:9000" or "[::1]:9000".
SocketAddress parseSocketAddress(const std::string& text) {
  const std::size_t colon = text.rfind(':');
  const std::string port = text.substr(colon + 1);
  if (port.empty() || port.find_first_not_of("0123456789") != std::string::npos)
    throw InputError("expected a port, such as 9000 or 0.0.0.0:9000, not " + quote(text));
  requireInRange(parseReal(port), {1, 65535});
  SocketAddress address{.port = static_cast<std::uint16_t>(parseWhole(port))};
  const std::string host = colon == std::string::npos ? "localhost" : text.substr(0, colon);
  if (host != "localhost")
    address.host = host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
  return address;
}

// As from --center 0.3 0.5.
void refuseStrayNumber(const std::string& word) {
  if (word.find_first_of("0123456789") <= 2 &&
      word.find_first_not_of("+-.,0123456789eij") == std::string::npos && !isTaken(word))
    throw InputError(quote(word) + " belongs to no option; a value with a space in it needs quotes");
}

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", "greenbrot " GB_VERSION);
    app_.require_subcommand(1);
    app_.footer(
        "SCENE is a preset's name, a link, a .toml, a .png or .gif that greenbrot wrote, a .gbh checkpoint, an .exp\n"
        "script, or a location of Kalles Fraktaler (.kfr), Fractint (.par or .par:NAME), XaoS (.xpf) or Fraktaler 3 (.f3.toml).\n"
        "With no command, the viewer opens. 'greenbrot render --help' lists the options.");

    CLI::App& view = addSceneCommand("view", "Explore a scene in a window.");
    addLimits(view);
    addBackend(view);
    addOption(view, "--osc", "[ADDRESS:]PORT",
              "Let OSC messages set numbers and colours. The address is 127.0.0.1.",
              [&](const std::string& text) { arguments_.osc = parseSocketAddress(text); });
    addOption(view, "--stage", "SCREEN", "Show only the picture, on that screen. The first is 1.",
              [&](const std::string& text) {
                requireInRange(static_cast<double>(parseWhole(text)), {1, 64});
                arguments_.stage = static_cast<std::size_t>(parseWhole(text) - 1);
              });

    CLI::App& render = addSceneCommand("render", "Write a still. Needs no display.");
    addOutputs(render, "A .png, .bmp, .jpg, .gif, .exr, .npy or .gbh to write. Repeatable.");
    addLimits(render);
    addBackend(render);
    addTime(render);
    addOption(render, "--checkpoint-every", "TIME", "How often a .gbh output is rewritten (60s).",
              [&](const std::string& text) { arguments_.checkpointSeconds = parseSeconds(text); });

    CLI::App& animate =
        addSceneCommand("animate", "Write a video, or numbered frames. The limits are for each frame.");
    addOutputs(animate, "A .mp4, .webm or .gif, or frames such as out/%04d.png. Repeatable.");
    addOption(animate, "--frames", "A-B", "Only frames A to B. The first is 0.",
              [&](const std::string& text) { arguments_.frames = parseFrames(text); });
    animate.add_flag("--resume", arguments_.resume, "Keep the finished frames of the same scene.");
    addLimits(animate);
    addBackend(animate);

    CLI::App& merge = addCommand("merge", "Add up checkpoints of one scene that have different seeds.");
    merge.add_option("CHECKPOINTS", arguments_.checkpoints, "The .gbh files.")->type_name("");
    addOutputs(merge, "A .gbh or a picture to write. Repeatable.");

    CLI::App& scene = addSceneCommand("scene", "Print the whole scene as TOML.");
    addTime(scene);
    addOption(scene, "--link", "ADDRESS",
              "Print a link instead: the address of greenbrot's page, '#' and the packed scene.",
              [&](const std::string& text) { arguments_.link = text; });
    addCommand("presets", "List the built-in scenes.");

    CLI::App& devices = addCommand("devices", "List the back ends and devices, and why any cannot be used.");
    devices.add_flag("--check", arguments_.check, "Compare each usable device with the reference.");
    addBackend(devices);

    CLI::App& bench = addCommand("bench", "Time each back end against a plain loop, to equal noise.");
    bench.add_flag("--json", arguments_.json, "Print JSON in place of a table.");
    bench.add_flag("--viewer", arguments_.viewer,
                   "Time the window instead, while a script drags a coefficient.");
    bench.add_flag("--close", arguments_.close, "Judge and time close views of densities instead.");
    bench.add_flag("--deep", arguments_.deep,
                   "Time deep escape-time zooms instead, against plain perturbation.");
    bench.add_flag_callback(
        "--general", [this] { arguments_.backend.gpu.allowFastPaths = false; },
        "Time the program that runs any formula, in place of the fast paths.");
    addOption(bench, "--time", "TIME", "How long each run takes (2s).",
              [&](const std::string& text) { arguments_.limits.seconds = parseSeconds(text); });
    addBackend(bench);
  }

  Arguments parse(std::vector<std::string> words, Arguments defaults) {
    arguments_ = std::move(defaults);
    std::vector<std::string> commands{"-h", "--help", "--version"};
    for (const CLI::App* command : app_.get_subcommands({})) commands.push_back(command->get_name());
    if (words.empty() || std::ranges::count(commands, words.front()) == 0) {
      if (!words.empty()) refuseMistypedCommand(words.front(), commands);
      words.insert(words.begin(), "view");
    }
    std::ranges::reverse(words);
    try {
      app_.parse(words);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return {};
    } catch (const CLI::ParseError& error) {
      throw InputError(std::string(error.what()) + "; see --help");
    }
    refuseExtras(*app_.get_subcommands().front());
    refuseStrayNumber(arguments_.scene.value_or(""));
    arguments_.command = app_.get_subcommands().front()->get_name();
    return arguments_;
  }

 private:
  using Take = std::function<void(const std::string&)>;

  static void refuseMistypedCommand(const std::string& word, const std::vector<std::string>& commands) {
    std::vector<std::string> known = presetNames();
    known.insert(known.end(), commands.begin(), commands.end());
    if (word.find_first_of("-./") != std::string::npos || isTaken(word)) return;
    if (std::ranges::count(commands, likelyMeant(word, known)) > 0) {
      throw InputError("there is no command " + quote(word) + suggestion(word, known));
    }
  }

  [[nodiscard]] std::string hintForOption(const CLI::App& command, const std::string& name) const {
    for (const CLI::App* other : app_.get_subcommands({})) {
      if (other->get_option_no_throw(name) != nullptr) return "; it is for " + other->get_name();
    }
    std::vector<std::string> names;
    for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());
    const std::string word = name.substr(std::min(name.size(), name.find_first_not_of('-')));
    const std::string key = keyCalled(word);
    if (key.empty() || command.get_option_no_throw("--set") == nullptr) return suggestion("--" + word, names);
    const std::string option = optionFor(key);
    return fmt::format("; did you mean '{}'?{}", option.empty() ? "--set " + key + "=..." : option,
                       noteOnWord(word));
  }

  void refuseExtras(const CLI::App& command) const {
    const std::vector<std::string> extras = command.remaining();
    const auto extra = std::ranges::find_if(extras, [](const std::string& word) { return word != "--"; });
    if (extra == extras.end()) return;
    refuseStrayNumber(*extra);
    if (!extra->starts_with('-'))
      throw InputError(fmt::format("{} does not expect {}; see --help", command.get_name(), quote(*extra)));
    const std::string name = extra->substr(0, extra->find('='));
    throw InputError(
        fmt::format("{} has no option {}{}", command.get_name(), quote(name), hintForOption(command, name)));
  }

  CLI::App& addCommand(const std::string& name, const std::string& help) {
    CLI::App& command = *app_.add_subcommand(name, help)->allow_extras();
    command.add_flag("-q,--quiet", arguments_.quiet, "Print no progress or summary.");
    command.add_flag("--verbose", arguments_.verbose,
                     "Say what was chosen and why, and where the time went.");
    return command;
  }

  // Values are taken as they are met, so that options apply from left to right.
  static void addOption(CLI::App& command, const std::string& name, const std::string& kind,
                        const std::string& help, Take take) {
    const auto placed = [name, take = std::move(take)](const std::string& text) {
      at({.file = name}, [&] { take(text); });
    };
    command.add_option_function<std::string>(name, placed, help)->type_name(kind)->trigger_on_parse();
  }

  CLI::App& addSceneCommand(const std::string& name, const std::string& help) {
    CLI::App& command = addCommand(name, help);
    addOption(command, "SCENE", "", "A preset, or a .toml, .png, .gif, .gbh, .exp, .kfr, .par or .xpf file.",
              [&](const std::string& text) { arguments_.scene = text; });
    const auto addEdit = [&](const std::string& option, const std::string& kind, const std::string& text) {
      addOption(command, option, kind, text,
                [this, option](const std::string& value) { arguments_.edits.push_back({option, value}); });
    };
    addEdit("--set", "KEY=VALUE",
            "Set any scene key by its dotted path; no value restores the default. Repeatable.");
    addEdit("--size", "WxH", "The picture's size in pixels.");
    addEdit("--center", "A+Bi", "The point in the middle.");
    addEdit("--span", "UNITS", "Plane units across the shorter side.");
    addEdit("--pixel-size", "UNITS", "Plane units across a pixel, in place of --span.");
    addEdit("--formula", "TEXT", "The step, such as 'w^3 + c'.");
    addEdit("--iterations", "A[,B,C]", "One limit for everything, or one for each of that many channels.");
    addEdit("--samples", "COUNT", "Values of c for each channel, such as 1e8 or 100M.");
    command
        .add_flag_callback(
            "--denoise", [this] { arguments_.edits.push_back({"--set", "tone.denoise=1"}); },
            "Filter the noise out of pictures and videos.")
        ->trigger_on_parse();
    addEdit("--seed", "N", "Picks the random samples.");
    command.add_flag(
        "--fit", arguments_.fits,
        "After all other options: frame the subject, and find a start, radius and region for it.");
    return command;
  }

  void addOutputs(CLI::App& command, const std::string& help) {
    addOption(command, "-o,--output", "FILE", help,
              [&](const std::string& text) { arguments_.outputs.emplace_back(text); });
    addOption(command, "--depth", "8|16", "Bits for each colour of a PNG.", [&](const std::string& text) {
      if (text != "8" && text != "16") throw InputError("the depth is 8 or 16, not " + quote(text));
      arguments_.depth = text == "8" ? 8 : 16;
    });
  }

  void addTime(CLI::App& command) {
    addOption(command, "--at", "SECONDS", "Take an animation's still at that time.",
              [&](const std::string& text) {
                arguments_.time = parseReal(text.substr(0, text.size() - (text.ends_with('s') ? 1 : 0)));
                requireInRange(*arguments_.time, parameterAt("animation.track").range);
              });
  }

  void addLimits(CLI::App& command) {
    addOption(command, "--time", "TIME", "Stop after this long, such as 90s or 2h.",
              [&](const std::string& text) { arguments_.limits.seconds = parseSeconds(text); });
    addOption(command, "--noise", "SHARE", "Stop at this noise, such as 0.02 or 2%.",
              [&](const std::string& text) {
                const double noise =
                    text.ends_with('%') ? parseReal(text.substr(0, text.size() - 1)) / 100 : parseReal(text);
                if (noise <= 0) throw InputError("the noise to stop at must be above zero");
                arguments_.limits.noise = noise;
              });
  }

  void addBackend(CLI::App& command) {
    const auto wholeIn = [](const std::string& text, const Range& range) {
      const std::int64_t value = parseWhole(text);
      requireInRange(static_cast<double>(value), range);
      return static_cast<unsigned>(value);
    };
    addOption(command, "--backend", fmt::format("{}", fmt::join(backendNames(), "|")),
              "Where to trace. A named back end never falls back.", [&](const std::string& text) {
                arguments_.backend.kind = static_cast<BackendKind>(parseChoice(text, backendNames()));
              });
    addOption(command, "--device", "N|all", "Which GPU, as 'greenbrot devices' numbers them.",
              [&, wholeIn](const std::string& text) {
                arguments_.backend.allDevices = lowerCase(text) == "all";
                arguments_.backend.device =
                    arguments_.backend.allDevices ? std::nullopt : std::optional(wholeIn(text, {0, 1023}));
              });
    addOption(command, "--threads", "N", "CPU threads (all cores).", [&, wholeIn](const std::string& text) {
      arguments_.backend.threads = wholeIn(text, {1, 1024});
    });
  }

  CLI::App app_{"Buddhabrots and Green Fractals, live in a window or straight to a file.", "greenbrot"};
  Arguments arguments_;
};

}  // namespace

Arguments parseArguments(std::vector<std::string> words, Arguments defaults) {
  // Making one takes longer than a small render.
  return perThread<Parser>().parse(std::move(words), std::move(defaults));
}

}  // namespace gb
