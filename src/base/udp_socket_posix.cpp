#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <memory>
#include <system_error>

#include "base/error.h"
#include "base/text.h"
#include "base/udp_socket.h"

namespace gb {

UdpSocket::UdpSocket(const SocketAddress& address) {
  addrinfo wanted{};
  wanted.ai_flags = AI_NUMERICHOST;
  wanted.ai_socktype = SOCK_DGRAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(address.host.c_str(), std::to_string(address.port).c_str(), &wanted, &found) != 0)
    throw InputError(quote(address.host) + " is not an address in numbers, such as 127.0.0.1 or 0.0.0.0");
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  const int own = socket(found->ai_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  handle_ = own;
  setsockopt(own, SOL_SOCKET, SO_RCVBUF, &kWaitingBytes, sizeof kWaitingBytes);
  if (own >= 0 && bind(own, found->ai_addr, found->ai_addrlen) == 0) return;
  const int error = errno;
  close(own);
  throw std::system_error(error, std::system_category(),
                          "cannot listen on " + address.host + ":" + std::to_string(address.port));
}

UdpSocket::~UdpSocket() { close(static_cast<int>(handle_)); }

std::size_t UdpSocket::receive(std::span<char> packet, int milliseconds) const {
  pollfd watched{static_cast<int>(handle_), POLLIN, 0};
  const auto length =
      poll(&watched, 1, milliseconds) > 0 ? recv(watched.fd, packet.data(), packet.size(), 0) : 0;
  return length > 0 ? static_cast<std::size_t>(length) : 0;
}

}  // namespace gb
