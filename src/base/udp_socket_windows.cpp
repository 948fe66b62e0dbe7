#include <winsock2.h>
#include <ws2tcpip.h>

#include <memory>
#include <system_error>

#include "base/error.h"
#include "base/text.h"
#include "base/udp_socket.h"

namespace gb {

UdpSocket::UdpSocket(const SocketAddress& address) {
  WSADATA version{};
  WSAStartup(MAKEWORD(2, 2), &version);
  addrinfo wanted{};
  wanted.ai_flags = AI_NUMERICHOST;
  wanted.ai_socktype = SOCK_DGRAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(address.host.c_str(), std::to_string(address.port).c_str(), &wanted, &found) != 0)
    throw InputError(quote(address.host) + " is not an address in numbers, such as 127.0.0.1 or 0.0.0.0");
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  const SOCKET own = socket(found->ai_family, SOCK_DGRAM, 0);
  handle_ = static_cast<std::intptr_t>(own);
  setsockopt(own, SOL_SOCKET, SO_RCVBUF, reinterpret_cast<const char*>(&kWaitingBytes), sizeof kWaitingBytes);
  if (own != INVALID_SOCKET && bind(own, found->ai_addr, static_cast<int>(found->ai_addrlen)) == 0) return;
  const int error = WSAGetLastError();
  closesocket(own);
  throw std::system_error(error, std::system_category(),
                          "cannot listen on " + address.host + ":" + std::to_string(address.port));
}

UdpSocket::~UdpSocket() { closesocket(static_cast<SOCKET>(handle_)); }

std::size_t UdpSocket::receive(std::span<char> packet, int milliseconds) const {
  WSAPOLLFD watched{static_cast<SOCKET>(handle_), POLLIN, 0};
  const auto length = WSAPoll(&watched, 1, milliseconds) > 0
                          ? recv(watched.fd, packet.data(), static_cast<int>(packet.size()), 0)
                          : 0;
  return length > 0 ? static_cast<std::size_t>(length) : 0;
}

}  // namespace gb
