// Listens for OSC on a thread of its own, and passes the latest values on to the editor.
#pragma once

#include <mutex>
#include <set>
#include <thread>

#include "base/udp_socket.h"
#include "viewer/model/editor.h"
#include "viewer/model/message.h"
#include "viewer/remote/osc.h"

namespace gb {

class RemoteControl {
 public:
  // Throws if it cannot listen there. Its thread calls `wake` after a packet, and again after a pause.
  RemoteControl(const SocketAddress& address, const std::function<void()>& wake);

  // Returns whether anything came. Each address that is wrong is told of once.
  bool applyTo(Editor& editor, const std::function<void(Message)>& tell);

 private:
  UdpSocket socket_;
  std::set<std::string> toldOf_;
  std::mutex mutex_;
  RemoteNews news_;
  std::jthread thread_;
};

}  // namespace gb
