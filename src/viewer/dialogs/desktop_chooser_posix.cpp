// Through the XDG desktop portal, on the session's D-Bus.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <systemd/sd-bus.h>

#include <charconv>
#include <optional>

#include "viewer/dialogs/desktop_chooser.h"

namespace gb {
namespace {

constexpr const char* kPortal = "org.freedesktop.portal.Desktop";
constexpr const char* kRequest = "org.freedesktop.portal.Request";

using BusMessage = std::unique_ptr<sd_bus_message, decltype(&sd_bus_message_unref)>;

// Empty unless it is a local file's.
Path pathOfUri(std::string_view uri) {
  constexpr std::string_view kScheme = "file://";
  if (!uri.starts_with(kScheme)) return {};
  std::string path;
  for (std::size_t place = std::min(uri.find('/', kScheme.size()), uri.size()); place < uri.size(); ++place) {
    auto byte = static_cast<unsigned char>(uri[place]);
    if (byte == '%' && place + 2 < uri.size()) {
      std::from_chars(uri.data() + place + 1, uri.data() + place + 3, byte, 16);
      place += 2;
    }
    path += static_cast<char>(byte);
  }
  return path;
}

Path firstUriIn(sd_bus_message* response) {
  if (sd_bus_message_enter_container(response, 'a', "{sv}") <= 0) return {};
  for (const char* text = nullptr; sd_bus_message_enter_container(response, 'e', "sv") > 0;
       sd_bus_message_exit_container(response)) {
    if (sd_bus_message_read(response, "s", &text) <= 0) break;
    if (std::string_view(text) != "uris") {
      sd_bus_message_skip(response, "v");
    } else if (sd_bus_message_enter_container(response, 'v', "as") > 0 &&
               sd_bus_message_enter_container(response, 'a', "s") > 0 &&
               sd_bus_message_read(response, "s", &text) > 0) {
      return pathOfUri(text);
    }
  }
  return {};
}

// 0 is a choice and 1 is Cancel. The portal answers 2 if it has no back end that can show a dialog.
DesktopAnswer answerIn(sd_bus_message* response) {
  std::uint32_t outcome = 2;
  sd_bus_message_read(response, "u", &outcome);
  return {outcome < 2, outcome == 0 ? firstUriIn(response) : Path()};
}

// A step that fails leaves a message that cannot be sent.
void appendOptions(sd_bus_message* call, const FileQuestion& question, const std::string& name) {
  const auto option = [&](const char* key, const char* type, const auto& appendValue) {
    sd_bus_message_open_container(call, 'e', "sv");
    sd_bus_message_append(call, "s", key);
    sd_bus_message_open_container(call, 'v', type);
    appendValue();
    sd_bus_message_close_container(call);
    sd_bus_message_close_container(call);
  };
  sd_bus_message_open_container(call, 'a', "{sv}");
  if (!name.empty()) option("current_name", "s", [&] { sd_bus_message_append(call, "s", name.c_str()); });
  const std::string folder = std::filesystem::absolute(question.folder).lexically_normal().string();
  option("current_folder", "ay",
         [&] { sd_bus_message_append_array(call, 'y', folder.c_str(), folder.size() + 1); });
  option("filters", "a(sa(us))", [&] {
    sd_bus_message_open_container(call, 'a', "(sa(us))");
    sd_bus_message_open_container(call, 'r', "sa(us)");
    sd_bus_message_append(call, "s", fmt::format("{}", fmt::join(question.extensions, " ")).c_str());
    sd_bus_message_open_container(call, 'a', "(us)");
    for (const std::string& extension : question.extensions) {
      // Patterns know no case.
      std::string pattern = "*.";
      for (const char letter : extension.substr(1))
        pattern += fmt::format("[{}{:c}]", letter, std::toupper(letter));
      sd_bus_message_append(call, "(us)", 0, pattern.c_str());
    }
    for (int level = 0; level < 3; ++level) sd_bus_message_close_container(call);
  });
  sd_bus_message_close_container(call);
}

}  // namespace

DesktopAnswer askDesktop(const FileQuestion& question, const std::string& name, std::uintptr_t parent,
                         const std::stop_token& stop) {
  constexpr std::uint64_t kPatienceMicroseconds = 5'000'000;
  constexpr std::uint64_t kMicrosecondsBetweenLooks = 50'000;
  sd_bus* opened = nullptr;
  if (sd_bus_open_user(&opened) < 0) return {};
  const std::unique_ptr<sd_bus, decltype(&sd_bus_flush_close_unref)> bus(opened, sd_bus_flush_close_unref);

  // The connection serves this one request, so any response on it is ours.
  std::optional<DesktopAnswer> chosen;
  const auto takeResponse = [](sd_bus_message* response, void* place, sd_bus_error* /*error*/) {
    *static_cast<std::optional<DesktopAnswer>*>(place) = answerIn(response);
    return 0;
  };
  sd_bus_message* made = nullptr;
  if (sd_bus_match_signal(bus.get(), nullptr, kPortal, nullptr, kRequest, "Response", takeResponse, &chosen) <
          0 ||
      sd_bus_message_new_method_call(bus.get(), &made, kPortal, "/org/freedesktop/portal/desktop",
                                     "org.freedesktop.portal.FileChooser",
                                     name.empty() ? "OpenFile" : "SaveFile") < 0)
    return {};
  const BusMessage call(made, sd_bus_message_unref);
  sd_bus_message_append(call.get(), "ss", (parent != 0 ? fmt::format("x11:{:x}", parent) : "").c_str(),
                        question.title.c_str());
  appendOptions(call.get(), question, name);
  if (sd_bus_call(bus.get(), call.get(), kPatienceMicroseconds, nullptr, &made) < 0) return {};
  const BusMessage reply(made, sd_bus_message_unref);
  const char* request = nullptr;
  if (sd_bus_message_read(reply.get(), "o", &request) <= 0) return {};

  while (!chosen && !stop.stop_requested()) {
    const int processed = sd_bus_process(bus.get(), nullptr);
    if (processed < 0) return {};
    if (processed == 0) sd_bus_wait(bus.get(), kMicrosecondsBetweenLooks);
  }
  if (!chosen)
    sd_bus_call_method_async(bus.get(), nullptr, kPortal, request, kRequest, "Close", nullptr, nullptr, "");
  return chosen.value_or(DesktopAnswer{true});
}

}  // namespace gb
