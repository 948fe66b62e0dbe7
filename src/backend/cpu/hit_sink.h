// One thread's way into a histogram that all threads share.
#pragma once

#include <atomic>

#include "film/histogram.h"

namespace gb {

// An orbit's tag: its cell's index, above the cell's weight shift.
inline constexpr unsigned kTagCellShift = 6;

// Most hits go to 16-bit counters of the thread's own, which need no locking and fit the cache four times as
// well as the histogram does. A counter that would overflow carries into the histogram.
class HitSink {
 public:
  // Without `ownCounters`, every hit is an atomic add.
  HitSink(Histogram& histogram, bool ownCounters)
      : shared_(histogram.counters()),
        layout_(histogram.shape().layout()),
        own_(ownCounters ? PageArray<std::uint16_t>(shared_.size()) : PageArray<std::uint16_t>()) {}

  static std::uint64_t ownBytes(const HistogramShape& shape) { return shape.counters() * sizeof(std::uint16_t); }

  // Entries past `count` are read but not counted: there must be kLookAhead of them.
  template <class Word>
  struct Hits {
    const Word* pixels;
    const Word* tags;
    std::size_t count;
    std::uint64_t visits;
  };
  static constexpr std::size_t kLookAhead = 32;

  // Inlined, so that it is compiled for the caller's instruction set.
  template <class Word>
  [[gnu::always_inline]] void add(const Hits<Word>& hits, int plane, bool odd) {
    const std::size_t first = static_cast<std::size_t>(plane) * planeCounters(layout_);
    if (odd && layout_.witnessShift != 0) {
      addFrom<true>(first, hits);
    } else {
      addFrom<false>(first + counterOf(layout_, 0, odd), hits);
    }
  }

  // Moves some of the thread's counts into the histogram, while no thread is adding.
  void flush(std::size_t first, std::size_t end) {
    const std::span<std::uint16_t> own = own_.values();
    for (std::size_t index = first; index < std::min(end, own.size()); ++index) {
      shared_[index] += own[index];
      own[index] = 0;
    }
  }

 private:
  template <bool kFindsWitness, class Word>
  [[gnu::always_inline]] void addFrom(std::size_t first, const Hits<Word> hits) {
    const CounterLayout layout = layout_;
    const auto counter = [&](std::size_t hit) { return counterOf(layout, static_cast<uint>(hits.pixels[hit]), kFindsWitness); };
    const auto weight = [&](std::size_t hit) { return hits.visits << (hits.tags[hit] % (1U << kTagCellShift)); };
    std::uint64_t* shared = shared_.data() + first;
    if (own_.size() == 0) {
      for (std::size_t hit = 0; hit < hits.count; ++hit) {
        __builtin_prefetch(shared + static_cast<uint>(hits.pixels[hit + kLookAhead]), 1);
        std::atomic_ref(shared[counter(hit)]).fetch_add(weight(hit), std::memory_order_relaxed);
      }
      return;
    }
    std::uint16_t* own = own_.values().data() + first;
    _Pragma("GCC unroll 4") for (std::size_t hit = 0; hit < hits.count; ++hit) {
#ifndef NOPREFETCH
      __builtin_prefetch(own + static_cast<uint>(hits.pixels[hit + kLookAhead]), 1);
#endif
      const std::size_t index = counter(hit);
      std::uint64_t sum = own[index] + weight(hit);
      if (sum > UINT16_MAX) [[unlikely]] {
        std::atomic_ref(shared[index]).fetch_add(sum, std::memory_order_relaxed);
        sum = 0;
      }
      own[index] = static_cast<std::uint16_t>(sum);
    }
  }

  std::span<std::uint64_t> shared_;
  CounterLayout layout_;
  PageArray<std::uint16_t> own_;
};

}  // namespace gb
