// Both functions are sums of Wigner's d^l_m,±1, whose recurrence in l is stable.

#include "lattice/angular_functions.h"

#include <algorithm>
#include <cmath>

#include "runtime/scalars.h"

namespace wavescatter {
namespace {

class Ring {
 public:
  Ring(int order, double cosine, const std::vector<double>& log_factorials)
      : order_(order),
        cosine_(cosine),
        log_half_sine_(std::log((1 - cosine) / 2) / 2),
        log_half_cosine_(std::log((1 + cosine) / 2) / 2),
        log_factorials_(log_factorials) {}

  void add_helicity(int m, int helicity, double* functions) const {
    const double parity = m % 2 == 0 ? 1 : -1;
    double value = first_value(m, helicity);
    double previous = 0;
    double coupling = 0;
    for (Index l = std::max(m, 1); l <= order_; l++) {
      const auto degree = static_cast<double>(l);
      const double term = -std::sqrt((2 * degree + 1) / (16 * kPi)) * value;
      double* mode = functions + 2 * (l * (l + 1) + m - 1);
      mode[0] += helicity * term;
      mode[1] += term;
      if (m > 0) {
        double* opposite = mode - Index{4} * m;
        opposite[0] += parity * helicity * term;
        opposite[1] -= parity * term;
      }
      const double above = (degree + 1) * (degree + 1);
      const double next_coupling = std::sqrt((above - m * m) * (above - 1)) / (degree + 1);
      const double centre = cosine_ - m * helicity / (degree * (degree + 1));
      const double next = ((2 * degree + 1) * centre * value - coupling * previous) / next_coupling;
      previous = std::exchange(value, next);
      coupling = next_coupling;
    }
  }

 private:
  // At l = max(m, 1).
  double first_value(int m, int helicity) const {
    const int apart = std::abs(m - helicity);
    const int together = std::abs(m + helicity);
    const double log_binomial =
        log_factorials_[apart + together] - log_factorials_[apart] - log_factorials_[together];
    const double size = std::exp(log_binomial / 2 + apart * log_half_sine_ + together * log_half_cosine_);
    return helicity < m && apart % 2 == 1 ? -size : size;
  }

  int order_;
  double cosine_;
  double log_half_sine_;
  double log_half_cosine_;
  const std::vector<double>& log_factorials_;
};

}  // namespace

Buffer<double> angular_functions(const AngularRule& rule, const Executor& executor) {
  std::vector<double> log_factorials{0};
  for (int n = 1; n <= 2 * rule.order; n++) log_factorials.push_back(log_factorials.back() + std::log(n));
  const Index rings = rule.order + 1;
  Buffer<double> functions(rings * rule.modes(), Content::kArbitrary);
  executor.for_each(rings, executor.threads_for(functions.size()), [&](Index at) {
    double* own = &functions[at * rule.modes()];
    std::fill_n(own, rule.modes(), 0);
    const Ring ring(rule.order, rule.cosines[at], log_factorials);
    for (int m = 0; m <= rule.order; m++) {
      for (const int helicity : {-1, 1}) ring.add_helicity(m, helicity, own);
    }
  });
  return functions;
}

}  // namespace wavescatter
