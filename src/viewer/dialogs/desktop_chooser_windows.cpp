// Through Windows' common dialogs.
// clang-format off
#include <windows.h>
#include <commdlg.h>
// clang-format on

#include "viewer/dialogs/desktop_chooser.h"

namespace gb {

DesktopAnswer askDesktop(const FileQuestion& question, const std::string& name, std::uintptr_t /*parent*/,
                         const std::stop_token& stop) {
  constexpr DWORD kLongestPath = 32768;
  std::wstring patterns;
  for (const std::string& extension : question.extensions)
    patterns += (patterns.empty() ? L"*" : L";*") + Path(extension).wstring();
  const std::wstring filter = patterns + L'\0' + patterns + L'\0';
  const std::wstring title = Path(question.title).wstring();
  const std::wstring folder = Path(question.folder).make_preferred().wstring();
  std::wstring chosen = Path(name).wstring();
  chosen.resize(kLongestPath);

  // It has no owner, which it would disable: our window stays in use, and may call the dialog off.
  OPENFILENAMEW dialog{};
  dialog.lStructSize = sizeof dialog;
  dialog.lpstrFilter = filter.c_str();
  dialog.lpstrFile = chosen.data();
  dialog.nMaxFile = kLongestPath;
  dialog.lpstrInitialDir = folder.c_str();
  dialog.lpstrTitle = title.c_str();
  dialog.Flags =
      OFN_NOCHANGEDIR | OFN_PATHMUSTEXIST | (name.empty() ? OFN_FILEMUSTEXIST : OFN_OVERWRITEPROMPT);

  // A timer of this thread ticks in the dialog's own loop, however late that starts.
  static thread_local const std::stop_token* watched = nullptr;
  watched = &stop;
  const TIMERPROC closeIfStopped = [](HWND /*window*/, UINT /*message*/, UINT_PTR /*timer*/, DWORD /*time*/) {
    const WNDENUMPROC close = [](HWND window, LPARAM /*nothing*/) {
      if (IsWindowVisible(window) != 0) PostMessageW(window, WM_CLOSE, 0, 0);
      return TRUE;
    };
    if (watched->stop_requested()) EnumThreadWindows(GetCurrentThreadId(), close, 0);
  };
  constexpr UINT kMillisecondsBetweenLooks = 100;
  const UINT_PTR timer = SetTimer(nullptr, 0, kMillisecondsBetweenLooks, closeIfStopped);
  const BOOL hasChosen = name.empty() ? GetOpenFileNameW(&dialog) : GetSaveFileNameW(&dialog);
  KillTimer(nullptr, timer);
  if (hasChosen != 0) return {true, Path(chosen.c_str())};
  return {.hasDialog = CommDlgExtendedError() == 0};
}

}  // namespace gb
