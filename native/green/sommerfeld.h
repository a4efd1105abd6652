#pragma once

#include <optional>
#include <vector>

#include "runtime/executor.h"
#include "runtime/scalars.h"

namespace wavescatter {

// The tensor that a plane substrate reflects, at a lateral offset ρ(cos ψ, sin ψ):
//
//   | a + b cos 2ψ   b sin 2ψ       c cos ψ |
//   | b sin 2ψ       a − b cos 2ψ   c sin ψ |
//   | −c cos ψ       −c sin ψ       d       |
struct ReflectedEntry {
  Complex a;
  Complex b;
  Complex c;
  Complex d;
};

// Relative to the host. A perfect conductor has none.
using Permittivity = std::optional<Complex>;

// The entries by distance ρ and then by height, which is the sum of both points' heights above the plane.
// Heights ascend and are above 0.
std::vector<ReflectedEntry> sommerfeld_table(Permittivity permittivity, double k,
                                             const std::vector<double>& distances,
                                             const std::vector<double>& heights, const Executor& executor);

}  // namespace wavescatter
