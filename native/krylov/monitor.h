#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include "krylov/operator.h"

namespace wavescatter {

struct Effort {
  int iterations = 0;
  int64_t products = 0;
};

// Hears by what factor the worst column still misses its goal.
using ShortfallListener = std::function<void(double)>;

// Counts one run of an iteration and decides when it ends. Residuals are scaled so that the goal of each
// is 1.
class Monitor {
 public:
  Monitor(Effort& effort, int max_iterations, bool single_precision, ShortfallListener listener)
      : effort_(effort),
        max_iterations_(max_iterations),
        patience_(single_precision ? 400 : 4000),
        most_growth_(single_precision ? 1e4 : 1e10),
        listener_(std::move(listener)) {}

  template <typename T>
  void apply(const Operator& matrix, Columns<T> in, Columns<T> out, Executor& executor) {
    matrix.apply(in, out, executor);
    effort_.products += in.count;
  }

  void start(const std::vector<double>& norms) { first_ = best_ = worst(norms); }

  // A step to such residuals would leave a rounding error larger than what the run set out to remove.
  bool is_breakdown(const std::vector<double>& norms) const {
    return !(worst(norms) < most_growth_ * first_);
  }

  // Counts a step that led to `norms`, and says whether to take another.
  bool goes_on(const std::vector<double>& norms) {
    const double shortfall = worst(norms);
    effort_.iterations++;
    steps_++;
    if (shortfall < best_ / 2) {
      best_ = shortfall;
      steps_at_best_ = steps_;
      listener_(shortfall);
    }
    converged_ = is_converged(norms);
    const bool stalled = steps_ - steps_at_best_ > std::max(patience_, steps_at_best_);
    return !converged_ && !stalled && effort_.iterations < max_iterations_;
  }

  bool converged() const { return converged_; }

  // The recurrences' residual drifts from the true one, so they aim a little lower.
  static bool is_converged(const std::vector<double>& norms) { return worst(norms) <= 0.9; }

  // Infinite if any norm is not a number.
  static double worst(const std::vector<double>& norms) {
    double largest = 0;
    for (const double norm : norms) largest = std::isnan(norm) ? HUGE_VAL : std::max(largest, norm);
    return largest;
  }

 private:
  Effort& effort_;
  int max_iterations_;
  int patience_;
  double most_growth_;
  ShortfallListener listener_;
  double first_ = 0;
  double best_ = 0;
  int steps_ = 0;
  int steps_at_best_ = 0;
  bool converged_ = false;
};

}  // namespace wavescatter
