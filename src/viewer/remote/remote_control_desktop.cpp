#include "viewer/remote/remote_control.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace gb {

RemoteControl::RemoteControl(const SocketAddress& address, const std::function<void()>& wake)
    : socket_(address), thread_([this, wake](const std::stop_token& stop) {
        constexpr std::size_t kLargestPacket = 65536;
        constexpr int kMillisecondsBetweenLooks = 100;
        constexpr int kLooksInAPause = 6;
        std::vector<char> packet(kLargestPacket);
        for (int looksLeft = 0; !stop.stop_requested();) {
          const std::size_t length = socket_.receive(packet, kMillisecondsBetweenLooks);
          if (length == 0) {
            if (looksLeft % kLooksInAPause == 1) wake();
            looksLeft = std::max(0, looksLeft - 1);
            continue;
          }
          // Twice, since a busy window may take the change late.
          looksLeft = 2 * kLooksInAPause;
          const std::scoped_lock lock(mutex_);
          const bool isFirst = news_.changes.empty() && news_.problems.empty();
          readOscPacket(std::span(packet).first(length), news_);
          if (isFirst) wake();
        }
      }) {}

bool RemoteControl::applyTo(Editor& editor, const std::function<void(Message)>& tell) {
  constexpr std::size_t kMostTold = 100;
  std::unique_lock lock(mutex_);
  RemoteNews news = std::exchange(news_, {});
  lock.unlock();
  // A formula that is half typed must not be blamed on a message.
  editor.commit();
  const bool applies = !news.changes.empty() && editor.draft == editor.valid();
  if (applies) {
    // A hand that changes a track stops the playing, so as to leave no trail of keyframes. A show must go on.
    if (editor.playhead.plays && !editor.playhead.recordsMoves) {
      std::erase_if(news.changes, [&](const RemoteChange& change) {
        if (editor.draft.animation.findTrack(change.slot.name()) == nullptr) return false;
        news.add(RemoteProblem{change.address,
                               "its keyframes move it while the animation plays, unless moves are recorded"});
        return true;
      });
    }
    editor.editPosed([&] {
      for (RemoteProblem& problem : applyChanges(news.changes, editor.draft)) news.add(std::move(problem));
    });
  }
  for (const auto& [address, text] : news.problems) {
    if (toldOf_.size() < kMostTold && toldOf_.insert(address).second)
      tell({.text = fmt::format("OSC{}{}: {}", address.empty() ? "" : " ",
                                address.empty() ? "" : quote(address), text),
            .isWarning = true});
  }
  return applies;
}

}  // namespace gb
