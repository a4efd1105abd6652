#pragma once

// The transform of LinePlan along a line of packs: each lane is a line of its own, so nothing is shuffled.

#include "simd/butterfly.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// Packs at a constant distance.
template <typename T>
struct Line {
  Pack<T>* start;
  Index stride;
};

// The second half of the frequencies is the transform of the line with real and imaginary parts exchanged.
// Its inverse exchanges them back, and adds to what the first half has written.
enum class Direction : uint8_t { kForward, kForwardSecond, kInverse, kInverseSecond };

template <bool kExchange, typename T>
WAVESCATTER_INLINE Pack<T> exchanged_if(const Pack<T>& value) {
  return {kExchange ? value.im : value.re, kExchange ? value.re : value.im};
}

template <typename T, int kRadix, Direction kDirection>
void run_pass(const LinePass& pass, const T* twiddles, Line<T> from, Line<T> to) {
  constexpr bool kIsForward = kDirection == Direction::kForward || kDirection == Direction::kForwardSecond;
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
        // Exchanging the parts before and after a transform reverses it.
        x[q] = exchanged_if<kDirection != Direction::kForward>(in_registers(source[q * from_step]));
        if (kIsForward && q > 0) x[q] = times(x[q], twiddles[2 * q - 2], twiddles[2 * q - 1]);
      }
      butterfly<kRadix>(x);
      WAVESCATTER_UNROLL
      for (int q = 0; q < kRadix; q++) {
        Pack<T>& result = target[q * to_step];
        if constexpr (kIsForward) {
          result = x[q];
        } else if constexpr (kDirection == Direction::kInverse) {
          result = exchanged_if<true>(q == 0 ? x[q] : times(x[q], twiddles[2 * q - 2], twiddles[2 * q - 1]));
        } else {
          result =
              q == 0 ? result + x[q] : plus_product(result, x[q], twiddles[2 * q - 2], twiddles[2 * q - 1]);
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
  void forward(int half, Line<T> from, Pack<T>* work, Line<T> to) const {
    const int last = static_cast<int>(plan.passes.size()) - 1;
    const Line<T> middle{work, 1};
    if (half == 0) {
      run<Direction::kForward>(0, from, last == 0 ? to : middle);
    } else {
      run<Direction::kForwardSecond>(0, from, last == 0 ? to : middle);
    }
    for (int i = 1; i <= last; i++) run<Direction::kForward>(i, middle, i == last ? to : middle);
  }

  // The adjoint of forward. `work` may be `from`.
  void inverse(int half, Line<T> from, Pack<T>* work, Line<T> to) const {
    const Line<T> middle{work, 1};
    for (int i = static_cast<int>(plan.passes.size()) - 1; i > 0; i--, from = middle) {
      run<Direction::kInverse>(i, from, middle);
    }
    if (half == 0) {
      run<Direction::kInverse>(0, from, to);
    } else {
      run<Direction::kInverseSecond>(0, from, to);
    }
  }

  template <Direction kDirection>
  void run(int pass, Line<T> from, Line<T> to) const {
    dispatch_pass<T, kDirection>(plan.passes[pass], twiddles, from, to,
                                 std::make_index_sequence<kRadices.size()>());
  }
};

}  // namespace wavescatter::WAVESCATTER_LEVEL
