#pragma once

#include <vector>

#include "dense/matrix.h"
#include "krylov/monitor.h"

namespace wavescatter {

enum class Iteration : uint8_t { kCocg, kBicgstab, kNormalEquations };

// One way to solve for a correction.
struct Attempt {
  // As results report it.
  std::string name;
  Iteration iteration;
  Precision precision;
  bool preconditioned;
};

struct SolverSettings {
  // In the order in which they take over from one another.
  std::vector<Attempt> attempts;
  int max_iterations = 0;
  // Columns of Lanczos basis that a shifted solve may hold.
  int window = 0;
  // The most by which a shifted solve may reduce a residual in single precision.
  double single_gain = 0;
};

// The residual norm to reach.
struct Goal {
  double norm;
  Criterion criterion;
};

struct LinearSystem {
  const Operator& matrix;
  // An approximate inverse, complex symmetric too, or null. Only COCG uses it.
  const Operator* preconditioner;
  Columns<double> sides;
  Goal goal;
  // If not empty, the norm weights the square of each row by these.
  const std::vector<double>& row_weights;
};

struct Solution {
  Block<double> values;
  // The true residual, and its norm in each column.
  Block<double> residual;
  std::vector<double> residual_norms;
  Effort effort;
};

// Iterative refinement: each round solves for a correction and checks the true residual. A round that breaks
// down or gains little passes the work to the next attempt. Continues from `guess` if that has values.
Solution solve_system(const LinearSystem& system, Solution guess, const SolverSettings& settings,
                      const ShortfallListener& listener, Executor& executor);

// Solves (shift − matrix)·x = sides for all shifts at the price of one. Each result is a guess for
// solve_system. `real` says that the matrix and the sides are real, which halves the products.
void solve_shifted(const LinearSystem& system, const std::vector<Complex>& shifts, bool real,
                   const SolverSettings& settings, const ShortfallListener& listener, Executor& executor,
                   const std::function<void(int shift, Solution guess)>& deliver);

}  // namespace wavescatter
