#pragma once

#include <vector>

#include "dense/block_algebra.h"

namespace wavescatter {

// Right-hand sides as basis·weights, with an orthonormal basis of no more columns than their rank, and each
// divided by the residual norm that it is to reach.
template <typename T>
struct StartingBasis {
  Block<T> basis;
  Matrix weights;
};

// Raises each goal to what one run in precision T can reach from a residual of that norm.
template <typename T>
std::vector<double> reachable(std::vector<double> goals, const std::vector<double>& norms);

enum class BasisForm : uint8_t {
  kAny,
  // Safe for recurrences that divide by basisᵀ·basis.
  kBilinear,
  // Real vectors, two to a column as its real and imaginary part; `weights` has a row for each.
  kPaired,
};

// Columns that already meet their goal get no weight.
template <typename T>
StartingBasis<T> starting_basis(Columns<double> sides, const InnerProducts& gram,
                                const std::vector<double>& goals, BasisForm basis_form,
                                const Executor& executor);

std::vector<double> norms_of(const InnerProducts& gram);

// Rounding hides eigenvalues of a Gram matrix below this share of the largest.
template <typename T>
constexpr double kGramResolution = sizeof(T) == sizeof(float) ? 1e-6 : 1e-14;

}  // namespace wavescatter
