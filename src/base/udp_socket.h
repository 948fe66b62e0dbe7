// A UDP socket that only receives.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace gb {

struct SocketAddress {
  // In numbers, for IPv4 or IPv6. No name is ever looked up.
  std::string host = "127.0.0.1";
  std::uint16_t port = 0;
};

class UdpSocket {
 public:
  // Throws InputError if the host is no address, and std::system_error if it cannot listen there.
  explicit UdpSocket(const SocketAddress& address);
  UdpSocket& operator=(UdpSocket&&) = delete;
  ~UdpSocket();

  // Returns the length of the next packet, or 0 if none comes within that time.
  [[nodiscard]] std::size_t receive(std::span<char> packet, int milliseconds) const;

 private:
  // Large, since a full buffer drops the newest packets, which matter most. The system may grant less.
  static constexpr int kWaitingBytes = 1 << 22;

  std::intptr_t handle_ = -1;
};

}  // namespace gb
