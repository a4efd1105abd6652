#pragma once

#include <array>
#include <vector>

#include "runtime/tuning.h"

namespace wavescatter {

using tuning::kRadices;

struct LinePass {
  int radix_choice;  // index into kRadices
  int groups;
  int span;  // distance between the inputs of a butterfly
  int first_twiddle;
};

// A transform of `length` points to the frequencies 2π(j + ¼)/length, left in scrambled order.
//
// Those frequencies and their negatives together are the 2·length frequencies of a skew-circulant matrix that
// embeds the Toeplitz one. So the zero padding is never formed, and the negative half is the conjugate
// transform, which meets the same tensor values in the same order. Taking the exact conjugate also keeps the
// rounded product symmetric, without which the block recurrences take far more steps in single precision.
struct LinePlan {
  int length = 0;
  std::vector<LinePass> passes;
  // (re, im) of the factors that precede each group's butterflies.
  std::vector<double> twiddles;
  // j of the frequency that ends at each position.
  std::vector<int> frequencies;

  LinePlan() = default;
  // `radix_choices` index kRadices, and the length is the product of their sizes.
  explicit LinePlan(const std::vector<int>& radix_choices);
};

struct Factorisation {
  Index length;
  double cost;  // cycles for one transform
  std::vector<int> radix_choices;
};

// The cheapest way to each length from `least` to somewhat above it.
std::vector<Factorisation> fast_lengths(Index least);

}  // namespace wavescatter
