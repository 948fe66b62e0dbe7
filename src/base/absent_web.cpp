// A page can start no program and open no socket, so neither of these can be made.
#include <stdexcept>

#include "base/child_process.h"
#include "base/udp_socket.h"

namespace gb {

bool isProgramOnPath(const std::string& /*name*/) { return false; }

ChildProcess::ChildProcess(std::vector<std::string> arguments, Output /*output*/) {
  throw std::runtime_error(arguments.front() + " needs the desktop program");
}
ChildProcess::~ChildProcess() = default;
bool ChildProcess::feed(std::string_view /*bytes*/) const { return false; }
ChildProcess::Outcome ChildProcess::finish() { return {}; }
bool ChildProcess::hasEnded() const { return true; }
std::uint64_t ChildProcess::outputBytes() const { return 0; }
void ChildProcess::readOutput(std::span<std::byte> /*bytes*/) const {}

UdpSocket::UdpSocket(const SocketAddress& /*address*/) {
  throw std::runtime_error("OSC needs the desktop program");
}
UdpSocket::~UdpSocket() = default;

}  // namespace gb
