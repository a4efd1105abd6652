#include "periodic/special.h"

#include <algorithm>
#include <array>
#include <utility>

namespace wavescatter::periodic {
namespace {

constexpr int kGaussPoints = 12;

// On −1 to 1, by Newton's method.
std::array<Node, kGaussPoints> gauss_rule() {
  std::array<Node, kGaussPoints> rule{};
  for (int i = 0; i < kGaussPoints; i++) {
    double x = std::cos(kPi * (i + 0.75) / (kGaussPoints + 0.5));
    double slope = 1;
    for (int step = 0; step < 8; step++) {
      double value = 1;
      double before = 0;
      for (int n = 1; n <= kGaussPoints; n++)
        before = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * before) / n);
      slope = kGaussPoints * (x * value - before) / (x * x - 1);
      x -= value / slope;
    }
    rule[i] = {x, 2 / ((1 - x * x) * slope * slope)};
  }
  return rule;
}

Complex reciprocal(Complex z) { return std::conj(z) / std::norm(z); }

}  // namespace

// Weideman's expansion in powers of (L − t)/(L + t).
Complex scaled_erfc(Complex t) {
  constexpr int kTerms = 40;
  static const double length = std::sqrt(kTerms / std::sqrt(2.0));
  static const std::array<double, kTerms> coefficients = [] {
    std::array<double, kTerms> made{};
    for (int j = 1 - 2 * kTerms; j < 2 * kTerms; j++) {
      const double angle = j * kPi / (2 * kTerms);
      const double x = length * std::tan(angle / 2);
      for (int n = 0; n < kTerms; n++)
        made[n] += std::exp(-x * x) * (length * length + x * x) * std::cos((n + 1) * angle) / (4 * kTerms);
    }
    return made;
  }();
  const Complex inverse = reciprocal(length + t);
  const Complex ratio = times(length - t, inverse);
  Complex sum = 0;
  for (int n = kTerms - 1; n >= 0; n--) sum = times(sum, ratio) + coefficients[n];
  return times(2.0 * times(sum, inverse) + 1 / std::sqrt(kPi), inverse);
}

Complex scaled_e1(Complex t) {
  constexpr double kEuler = 0.57721566490153286061;
  constexpr double kAsymptotic = 45;
  const double size = std::sqrt(std::norm(t));
  // The power series loses a factor exp(this), and the continued fraction is slow where it is small.
  const double clearance = size + t.real();
  if (size >= kAsymptotic || clearance >= 4) {
    Complex tail = 0;
    for (int n = size >= kAsymptotic ? 11 : 12 + static_cast<int>(200 / clearance); n > 0; n--)
      tail = static_cast<double>(n * n) * reciprocal(t + (2.0 * n + 1) - tail);
    return reciprocal(t + 1.0 - tail);
  }
  Complex sum = -kEuler - std::log(t);
  Complex term = -1;
  for (int n = 1; n < 20 + 3 * size; n++) {
    term = times(term, t) / static_cast<double>(-n);
    sum += term / static_cast<double>(n);
  }
  return std::exp(t) * sum;
}

std::pair<Complex, Complex> modified_bessels(Complex t) {
  if (t.real() == 0) {
    const double x = -t.imag();
    return {kPi / 2 * Complex(-y0(x), j0(x)), -kPi / 2 * Complex(j1(x), y1(x))};
  }
  // The trapezoidal rule for ∫exp(−t·cosh s)·cosh(ns) ds.
  const double x = t.real();
  const double step = std::min(0.2, 0.6 / std::sqrt(x));
  double zeroth = std::exp(-x) / 2;
  double first = zeroth;
  for (int i = 1; x * (std::cosh(i * step) - 1) < 40; i++) {
    const double height = std::cosh(i * step);
    zeroth += std::exp(-x * height);
    first += height * std::exp(-x * height);
  }
  return {step * zeroth, step * first};
}

void add_graded_nodes(std::vector<Node>& nodes, double from, double to, double distance, double frequency) {
  static const auto rule = gauss_rule();
  constexpr double kRadiansPerPanel = 10;
  const double length = std::abs(to - from);
  for (double done = 0; done < length;) {
    const double width = std::min(std::max(distance, 1.5 * done), kRadiansPerPanel / (frequency + 1));
    const double end = done + 1.1 * width < length ? done + width : length;
    for (const auto& [place, weight] : rule) {
      const double along = (done + end + place * (end - done)) / 2;
      nodes.push_back({from + std::copysign(along, to - from), weight * (end - done) / 2});
    }
    done = end;
  }
}

}  // namespace wavescatter::periodic
