#include "gpu/gpu_walkers.h"

#include <algorithm>

namespace gb {
namespace {

template <class To, class From>
typename ScalarMaths<To>::Walker converted(const typename ScalarMaths<From>::Walker& walker) {
  constexpr std::size_t kParts = sizeof(Walker) / sizeof(double);
  std::array<To, kParts> parts{};
  std::ranges::transform(std::bit_cast<std::array<From, kParts>>(walker), parts.begin(),
                         [](From part) { return static_cast<To>(part); });
  return std::bit_cast<typename ScalarMaths<To>::Walker>(parts);
}

template <class Scalar>
WalkResult resultIn(Download& fetched, std::size_t count) {
  const auto all = fetched.awaitAs<typename ScalarMaths<Scalar>::Walker>();
  WalkResult result{Walkers(count), Walkers(all.size() - count)};
  std::ranges::transform(all.first(count), result.walkers.begin(), converted<double, Scalar>);
  std::ranges::transform(all.subspan(count), result.children.begin(), converted<double, Scalar>);
  return result;
}

}  // namespace

GpuWalkers::GpuWalkers(GpuWorkspace& workspace, const Walkers& walkers, bool wide)
    : count_(static_cast<uint>(walkers.size())), wide_(wide) {
  // The first epochs' populations then all fit in the same memory.
  constexpr std::size_t kLeastBytes = std::size_t{1} << 21U;
  const std::size_t room = std::max(std::bit_ceil(2 * bytes()), kLeastBytes);
  buffer_ = workspace.buffer(Purpose::kWalkers, room);
  fetched_ = workspace.download(Purpose::kWalkers, room);
  if (wide) {
    buffer_->write(std::as_bytes(std::span(walkers)));
    return;
  }
  std::vector<ScalarMaths<float>::Walker> narrow(walkers.size());
  std::ranges::transform(walkers, narrow.begin(), converted<float, double>);
  buffer_->write(std::as_bytes(std::span(narrow)));
}

void GpuWalkers::beginFetch(bool withChildren) const {
  fetched_->begin(*buffer_, 0, (withChildren ? 2 : 1) * bytes());
}

WalkResult GpuWalkers::awaitFetch() const {
  return (wide_ ? resultIn<double> : resultIn<float>)(*fetched_, count_);
}

}  // namespace gb
