#include "green/sommerfeld_path.h"

#include <algorithm>

namespace wavescatter {
namespace {

constexpr int kPoints = 16;

struct GaussRule {
  std::array<double, kPoints> nodes{};
  std::array<double, kPoints> weights{};

  // On 0..1.
  GaussRule() {
    for (int i = 0; i < kPoints; i++) {
      double x = std::cos(kPi * (i + 0.75) / (kPoints + 0.5));
      double slope = 1;
      for (int pass = 0; pass < 8; pass++) {
        std::array<double, kPoints + 1> p{1, x};
        for (int n = 2; n <= kPoints; n++) p[n] = ((2 * n - 1) * x * p[n - 1] - (n - 1) * p[n - 2]) / n;
        slope = kPoints * (x * p[kPoints] - p[kPoints - 1]) / (x * x - 1);
        x -= p[kPoints] / slope;
      }
      nodes[i] = (1 - x) / 2;
      weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
  }
};

}  // namespace

std::vector<Complex> singular_points(Permittivity permittivity) {
  if (!permittivity) return {1};
  return {1, std::sqrt(*permittivity), std::sqrt(*permittivity / (*permittivity + 1.0))};
}

std::vector<PathNode> sommerfeld_path(Permittivity permittivity, const PathReach& reach) {
  static const GaussRule rule;
  const std::vector<Complex> singular = singular_points(permittivity);
  const double depth = std::min(0.5, 1 / std::hypot(reach.distance, reach.highest));
  std::vector<PathNode> nodes;
  for (Complex start = 0; start.real() < reach.end;) {
    const double above = std::sqrt(1.0 - start * start).imag();
    const double below =
        reach.depth && permittivity ? std::sqrt(*permittivity - start * start).imag() : above;
    if (above * reach.lowest + below * reach.depth.value_or(0) > reach.decayed) break;
    const double lasting = reach.decayed / std::max(std::min(above, below), 1e-300);
    double length = 4 / std::hypot(reach.distance, std::min(reach.highest, lasting));
    for (const Complex s : singular) length = std::min(length, std::abs(start - s) / 2);
    const double down = std::min(depth, start.real() + length * M_SQRT1_2);
    const Complex end = start.real() < depth ? Complex(down, -down) : start + length;
    for (int i = 0; i < kPoints; i++)
      nodes.push_back({start + rule.nodes[i] * (end - start), rule.weights[i] * (end - start)});
    start = end;
  }
  return nodes;
}

Fresnel fresnel(Complex permittivity, Complex s, Complex w) {
  const Complex v = std::sqrt(permittivity - s * s);
  return {v, (1.0 - permittivity) / ((w + v) * (w + v)), (permittivity * w - v) / (permittivity * w + v)};
}

// The series and the asymptotic form meet at an error of 1e-12.
std::array<Complex, 3> bessels(Complex z) {
  constexpr double kSeriesLimit = 13;
  std::array<Complex, 3> j{};
  if (std::norm(z) < kSeriesLimit * kSeriesLimit) {
    const Complex step = -z * z / 4.0;
    Complex term = 1;
    for (double n = 1; std::norm(term) > 1e-36; n++) {
      const double both = 1 / (n * (n + 1));
      const double inverse = both * (n + 1);
      j = {j[0] + term, j[1] + term * inverse, j[2] + term * both};
      term = times(term, step * (inverse * inverse));
    }
    return {j[0], j[1] * z / 2.0, -j[2] * step};
  }
  const Complex inverse = std::conj(z) / std::norm(z);
  const Complex wave = std::exp(times_i(z - kPi / 4));
  const Complex back = std::conj(wave) / std::norm(wave);
  const Complex size = std::sqrt(inverse / (2 * kPi));
  for (int order = 0; order < 2; order++) {
    Complex term = 1;
    std::array<Complex, 2> by_parity{1, 0};
    for (int n = 1; n < 2 * kSeriesLimit && std::norm(term) > 1e-30; n++) {
      term = times(term, times_i(inverse) * ((4.0 * order - (2 * n - 1) * (2 * n - 1)) / (8 * n)));
      by_parity[n % 2] += term;
    }
    const Complex outgoing = wave * (by_parity[0] + by_parity[1]);
    const Complex incoming = back * (by_parity[0] - by_parity[1]);
    j[order] = size * (order == 0 ? outgoing + incoming : times_i(incoming - outgoing));
  }
  return {j[0], j[1], 2.0 * j[1] * inverse - j[0]};
}

}  // namespace wavescatter
