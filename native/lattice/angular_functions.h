#pragma once

#include <vector>

#include "runtime/executor.h"

namespace wavescatter {

// The order + 1 rings of a Gauss rule in cos θ, for the vector spherical waves up to `order`.
// Mode 2(l(l + 1) + m − 1) is electric and the next magnetic; docs/conventions.md defines them.
struct AngularRule {
  int order;
  std::vector<double> cosines;
  std::vector<double> weights;

  int modes() const { return 2 * order * (order + 2); }
};

// [ring][l, m][τ, π]: ∂Y/∂θ and mY/sin θ, without exp(imφ) and over √(l(l + 1)).
Buffer<double> angular_functions(const AngularRule& rule, const Executor& executor);

}  // namespace wavescatter
