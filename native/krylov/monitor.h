#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "dense/block_algebra.h"
#include "krylov/operator.h"

namespace wavescatter {

struct Effort {
  int iterations = 0;
  int64_t products = 0;
  // The methods that began a solve, and those that had to take over.
  std::set<std::string> methods;
  std::set<std::string> fallbacks;

  // Products add up over blocks; iterations are those of the slowest.
  void add(const Effort& block) {
    iterations = std::max(iterations, block.iterations);
    products += block.products;
    methods.insert(block.methods.begin(), block.methods.end());
    fallbacks.insert(block.fallbacks.begin(), block.fallbacks.end());
  }
};

// Hears by what factor the worst column still misses its goal.
using ShortfallListener = std::function<void(double)>;

// Rounding in the products costs the recurrences their orthogonality, the more the wider the block and the
// higher the contrast. It does the most harm while the residual is large, so a relaxed run starts in double
// precision.
enum class Precision : uint8_t { kSingle, kRelaxed, kDouble };

// What is to reach the goal: the residual of each column, or only their rms.
enum class Criterion : uint8_t { kEach, kPooled };

// Counts one run of an iteration and decides when it ends. Residuals are scaled so that the goal of each
// is 1.
class Monitor {
 public:
  Monitor(Effort& effort, int max_iterations, Precision precision, Criterion criterion,
          ShortfallListener listener)
      : effort_(effort),
        max_iterations_(max_iterations),
        precision_(precision),
        criterion_(criterion),
        listener_(std::move(listener)) {}

  template <typename T>
  void apply(const Operator& matrix, Columns<T> in, Columns<T> out, Executor& executor) {
    effort_.products += in.count;
    relaxes() ? apply_in_single(matrix, in, out, executor) : matrix.apply(in, out, executor);
  }

  void start(const std::vector<double>& norms) { first_ = best_ = worst(norms); }

  // A step to such residuals would leave a rounding error larger than what the run set out to remove.
  bool is_breakdown(const std::vector<double>& norms) const {
    const double most_growth = precision_ == Precision::kSingle ? 1e4 : 1e10;
    return !(worst(norms) < most_growth * first_);
  }

  // Counts a step that led to `norms`, and says whether to take another.
  bool goes_on(const std::vector<double>& norms) {
    const double shortfall = overall(norms, criterion_);
    effort_.iterations++;
    steps_++;
    if (shortfall < best_ / 2) {
      best_ = shortfall;
      steps_at_best_ = steps_;
      listener_(shortfall);
    }
    converged_ = is_converged(norms);
    const int patience =
        precision_ == Precision::kSingle || relaxes() ? tuning::kPatienceInSingle : tuning::kPatienceInDouble;
    const bool stalled = steps_ - steps_at_best_ > std::max(patience, steps_at_best_);
    return !converged_ && !stalled && effort_.iterations < max_iterations_;
  }

  bool converged() const { return converged_; }

  // The recurrences' residual drifts from the true one, so they aim a little lower.
  bool is_converged(const std::vector<double>& norms) const { return overall(norms, criterion_) <= 0.9; }

  static double overall(const std::vector<double>& norms, Criterion criterion) {
    const double largest = worst(norms);
    if (criterion == Criterion::kEach || largest == 0 || largest == HUGE_VAL) return largest;
    double sum = 0;
    for (const double norm : norms) sum += norm * norm;
    return std::sqrt(sum / static_cast<double>(norms.size()));
  }

  // Infinite if any norm is not a number.
  static double worst(const std::vector<double>& norms) {
    double largest = 0;
    for (const double norm : norms) largest = std::isnan(norm) ? HUGE_VAL : std::max(largest, norm);
    return largest;
  }

 private:
  bool relaxes() const { return precision_ == Precision::kRelaxed && best_ < tuning::kRelaxedShortfall; }

  Effort& effort_;
  int max_iterations_;
  Precision precision_;
  Criterion criterion_;
  ShortfallListener listener_;
  double first_ = 0;
  double best_ = 0;
  int steps_ = 0;
  int steps_at_best_ = 0;
  bool converged_ = false;
};

}  // namespace wavescatter
