// One thread's way into a histogram that all threads share.
#pragma once

#include <algorithm>
#include <atomic>

#include "base/hints.h"
#include "film/histogram.h"
#include "kernels/orbit/sampling.h"

namespace gb {

constexpr unsigned weightShiftOfTag(std::uint64_t tag) { return tag & kWeightShiftBits; }

// Most hits go to 16-bit counters of the thread's own, which need no locking and fit the cache four times as
// well as the histogram does. A counter that would overflow carries into the histogram.
class HitSink {
 public:
  // Without `ownCounters`, every hit is an atomic add.
  HitSink(Histogram& histogram, bool ownCounters)
      : shared_(histogram.counters()),
        layout_(histogram.shape().layout()),
        isCached_(pixelCounters(layout_) * (histogram.shape().isSpectrum ? kSpectrumLayers : 1) <=
                  kCachedCounters),
        own_(ownCounters ? PageArray<std::uint16_t>(shared_.size()) : PageArray<std::uint16_t>()) {}

  static std::uint64_t ownBytes(const HistogramShape& shape) {
    return shape.counters() * sizeof(std::uint16_t);
  }

  // Entries past `count` are read but not counted: there must be kLookAhead of them.
  template <class Word>
  struct Hits {
    const Word* pixels;
    // Null if the orbits' weights are all alike, and already part of `weight`.
    const Word* tags;
    std::size_t count;
    std::uint64_t weight;

    [[nodiscard]] bool isQuick() const { return tags == nullptr && weight <= UINT16_MAX; }
  };
  static constexpr std::size_t kLookAhead = 32;

  // Inlined, so that it is compiled for the caller's instruction set.
  template <class Word>
  GB_METHOD void add(const Hits<Word>& hits, int plane, bool odd) {
    const std::size_t first = static_cast<std::size_t>(plane) * planeCounters(layout_);
    const bool findsHalfBuffer = odd && layout_.halfBufferShift != 0;
    const std::size_t start = first + (findsHalfBuffer ? 0 : counterOf(layout_, 0, odd));
    if (own_.size() == 0) return addAtomically(start, findsHalfBuffer, hits);
    const bool isQuick = hits.isQuick();
    if (findsHalfBuffer) return isQuick ? addAlike<true, true>(start, hits) : addWeighted<true>(start, hits);
    if (!isQuick) return addWeighted<false>(start, hits);
    return isCached_ ? addAlike<false, false>(start, hits) : addAlike<false, true>(start, hits);
  }

  // Adds the hits of a growing list a few at a time. Between vector operations that costs almost nothing,
  // since the CPU runs the two kinds side by side, and the counters have time to arrive.
  template <class Word>
  class Trickle {
   public:
    // One that leaves all hits to add().
    Trickle() = default;
    Trickle(HitSink& sink, const Hits<Word>& hits, int plane, bool odd) {
      if (sink.own_.size() == 0 || !hits.isQuick() || (odd && sink.layout_.halfBufferShift != 0)) return;
      sink_ = &sink;
      pixels_ = hits.pixels;
      own_ = sink.own_.values().data() + sink.counterAt(0, plane, odd);
      weight_ = static_cast<std::uint16_t>(hits.weight);
    }

    // It rests until a whole lead is waiting, so that the CPU can predict the tests that follow.
    void reachTo(std::size_t count) { count_ = sink_ != nullptr && count >= fetched_ + kLead ? count : 0; }
    [[nodiscard]] std::size_t added() const { return fetched_ - std::min(fetched_, kLead); }

    template <std::size_t kCount>
    GB_METHOD void goOn() {
      static_assert(kLead % kCount == 0);
      if (fetched_ + kCount > count_) return;
      const Word* next = pixels_ + fetched_;
      std::uint16_t* own = own_;
      const std::uint16_t weight = weight_;
      GB_UNROLL_BY(16)
      for (std::size_t hit = 0; hit < kCount; ++hit) GB_PREFETCH(own + static_cast<uint>(next[hit]), 1, 2);
      fetched_ += kCount;
      if (fetched_ <= kLead) return;
      GB_UNROLL_BY(16)
      for (std::size_t hit = 0; hit < kCount; ++hit)
        sink_->addQuickly(own, static_cast<uint>((next - kLead)[hit]), weight);
    }

   private:
    static constexpr std::size_t kLead = 64;

    HitSink* sink_ = nullptr;
    const Word* pixels_ = nullptr;
    std::uint16_t* own_ = nullptr;
    std::uint16_t weight_ = 0;
    std::size_t count_ = 0;
    std::size_t fetched_ = 0;
  };

  // For hits that differ in their planes, halves and weights.
  [[nodiscard]] GB_METHOD std::size_t counterAt(uint pixel, int plane, bool odd) const {
    return static_cast<std::size_t>(plane) * planeCounters(layout_) + counterOf(layout_, pixel, odd);
  }
  GB_METHOD void prefetch(std::size_t counter) const {
    if (own_.size() != 0) GB_PREFETCH(own_.values().data() + counter, 1);
  }
  GB_METHOD void addTo(std::size_t counter, std::uint64_t weight) {
    own_.size() == 0 ? carry(counter, weight) : addToOwn(own_.values()[counter], counter, weight);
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
  // Up to here a plane stays in the second-level cache, and prefetching would only cost.
  static constexpr std::size_t kCachedCounters = 1U << 19U;

  template <class Word>
  static std::uint64_t weightOf(const Hits<Word>& hits, std::size_t hit) {
    return hits.tags == nullptr ? hits.weight : hits.weight << weightShiftOfTag(hits.tags[hit]);
  }

  GB_METHOD void carry(std::size_t counter, std::uint64_t weight) {
    std::atomic_ref(shared_[counter]).fetch_add(weight, std::memory_order_relaxed);
  }

  GB_METHOD void addToOwn(std::uint16_t& own, std::size_t counter, std::uint64_t weight) {
    const std::uint64_t sum = own + weight;
    own = static_cast<std::uint16_t>(sum);
    if (sum > UINT16_MAX) [[unlikely]]
      carry(counter, sum & ~std::uint64_t{UINT16_MAX});
  }

  GB_METHOD void addQuickly(std::uint16_t* own, std::size_t index, std::uint16_t weight) {
    const auto sum = static_cast<std::uint16_t>(own[index] + weight);
    own[index] = sum;
    if (sum >= weight) [[likely]]
      return;
    // Or the compiler would work out the address for every hit.
    GB_OPAQUE(index);
    carry(static_cast<std::size_t>(own - own_.values().data()) + index, UINT16_MAX + 1);
  }

  template <class Word>
  void addAtomically(std::size_t start, bool findsHalfBuffer, const Hits<Word> hits) {
    for (std::size_t hit = 0; hit < hits.count; ++hit) {
      GB_PREFETCH(shared_.data() + start + static_cast<uint>(hits.pixels[hit + kLookAhead]), 1);
      carry(start + counterOf(layout_, static_cast<uint>(hits.pixels[hit]), findsHalfBuffer),
            weightOf(hits, hit));
    }
  }

  template <bool kFindsHalfBuffer, class Word>
  GB_METHOD void addWeighted(std::size_t start, const Hits<Word> hits) {
    const CounterLayout layout = layout_;
    std::uint16_t* own = own_.values().data() + start;
    for (std::size_t hit = 0; hit < hits.count; ++hit) {
      GB_PREFETCH(own + static_cast<uint>(hits.pixels[hit + kLookAhead]), 1);
      const std::size_t index = counterOf(layout, static_cast<uint>(hits.pixels[hit]), kFindsHalfBuffer);
      addToOwn(own[index], start + index, weightOf(hits, hit));
    }
  }

  template <bool kFindsHalfBuffer, bool kPrefetches, class Word>
  GB_METHOD void addAlike(std::size_t start, const Hits<Word> hits) {
    const CounterLayout layout = layout_;
    const auto weight = static_cast<std::uint16_t>(hits.weight);
    std::uint16_t* own = own_.values().data() + start;
    // Hides the sum from the compiler, which would otherwise add `start` again for every hit.
    GB_OPAQUE(own);
    GB_UNROLL_BY(8) for (std::size_t hit = 0; hit < hits.count; ++hit) {
      if (kPrefetches) GB_PREFETCH(own + static_cast<uint>(hits.pixels[hit + kLookAhead]), 1, 2);
      addQuickly(own, counterOf(layout, static_cast<uint>(hits.pixels[hit]), kFindsHalfBuffer), weight);
    }
  }

  std::span<std::uint64_t> shared_;
  CounterLayout layout_;
  bool isCached_;
  PageArray<std::uint16_t> own_;
};

}  // namespace gb
