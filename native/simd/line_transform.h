#pragma once

// The transform of LinePlan along a line of packs: each lane is a line of its own, so nothing is shuffled.

#include "simd/butterfly.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// Packs at a constant distance, which may be negative.
template <typename T>
struct Line {
  Pack<T>* start;
  Index stride;

  Line mirrored(int length) const { return {start + (length - 1) * stride, -stride}; }
};

enum class Direction : uint8_t { kForward, kInverse, kInverseAdded };

template <typename T, int kRadix, Direction kDirection>
void run_pass(const LinePass& pass, const T* twiddles, Line<T> from, Line<T> to) {
  const Index span = pass.span;
  const Index from_step = span * from.stride;
  const Index to_step = span * to.stride;
  twiddles += pass.first_twiddle;
  for (Index group = 0, groups = pass.groups; group < groups; group++, twiddles += 2 * (kRadix - 1)) {
    const Pack<T>* source = from.start + group * kRadix * from_step;
    Pack<T>* target = to.start + group * kRadix * to_step;
    for (Index i = 0; i < span; i++, source += from.stride, target += to.stride) {
      Pack<T> x[kRadix];
      WAVESCATTER_UNROLL
      for (int q = 0; q < kRadix; q++) {
        const Pack<T> value = source[q * from_step];
        if constexpr (kDirection == Direction::kForward) {
          x[q] = q == 0 ? value : times(value, twiddles[2 * q - 2], twiddles[2 * q - 1]);
        } else {
          // Exchanging real and imaginary parts, before and after, reverses a transform.
          x[q] = {value.im, value.re};
        }
      }
      butterfly<kRadix>(x);
      WAVESCATTER_UNROLL
      for (int q = 0; q < kRadix; q++) {
        Pack<T>& result = target[q * to_step];
        const Pack<T> back{x[q].im, x[q].re};
        if constexpr (kDirection == Direction::kForward) {
          result = x[q];
        } else if constexpr (kDirection == Direction::kInverse) {
          result = q == 0 ? back : times(back, twiddles[2 * q - 2], -twiddles[2 * q - 1]);
        } else {
          result =
              q == 0 ? result + back : plus_product(result, back, twiddles[2 * q - 2], -twiddles[2 * q - 1]);
        }
      }
    }
  }
}

template <typename T, Direction kDirection, size_t... kChoice>
WAVESCATTER_INLINE void dispatch_pass(const LinePass& pass, const T* twiddles, Line<T> from, Line<T> to,
                                      std::index_sequence<kChoice...> /*all*/) {
  using Function = void (*)(const LinePass&, const T*, Line<T>, Line<T>);
  static constexpr Function kTable[] = {run_pass<T, kRadices[kChoice].size, kDirection>...};
  kTable[pass.radix_choice](pass, twiddles, from, to);
}

template <typename T>
struct LineTransform {
  const LinePlan& plan;
  const T* twiddles;

  // `work` is a contiguous line for the passes in between; it may be `to`. `from` is left as it is.
  void forward(Line<T> from, Pack<T>* work, Line<T> to) const {
    const int last = static_cast<int>(plan.passes.size()) - 1;
    const Line<T> middle{work, 1};
    for (int i = 0; i <= last; i++)
      run<Direction::kForward>(i, i == 0 ? from : middle, i == last ? to : middle);
  }

  // The adjoint of forward, written or added to `to`. `work` may be `from`.
  void inverse(Line<T> from, Pack<T>* work, Line<T> to, bool add) const {
    const Line<T> middle{work, 1};
    for (int i = static_cast<int>(plan.passes.size()) - 1; i > 0; i--, from = middle) {
      run<Direction::kInverse>(i, from, middle);
    }
    if (add) {
      run<Direction::kInverseAdded>(0, from, to);
    } else {
      run<Direction::kInverse>(0, from, to);
    }
  }

  template <Direction kDirection>
  void run(int pass, Line<T> from, Line<T> to) const {
    dispatch_pass<T, kDirection>(plan.passes[pass], twiddles, from, to,
                                 std::make_index_sequence<kRadices.size()>());
  }
};

}  // namespace wavescatter::WAVESCATTER_LEVEL
