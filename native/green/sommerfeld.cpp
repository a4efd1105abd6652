// The integrals run over s, the lateral wavenumber in units of k, along 0 → b(1 − i) → ∞ − ib. That passes
// below the branch points and the plasmon pole, and principal roots are right all along. They are taken at
// Chebyshev points on a few stretches of ρ, and interpolated to the distances that are wanted.

#include "green/sommerfeld.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "green/radial.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kPoints = 16;
// A wave that has decayed by this exponent is dropped.
constexpr double kDecayed = 40;

using Points = std::array<double, kPoints>;

struct GaussRule {
  Points nodes{};
  Points weights{};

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

// J₀, J₁ and J₂ near the positive real axis. The series and the asymptotic form meet at an error of 1e-12.
std::array<Complex, 3> bessels(Complex z) {
  constexpr double kSeriesLimit = 13;
  std::array<Complex, 3> j{};
  if (std::norm(z) < kSeriesLimit * kSeriesLimit) {
    const Complex step = -z * z / 4.0;
    Complex term = 1;
    for (double n = 1; std::norm(term) > 1e-36; n++) {
      j = {j[0] + term, j[1] + term / n, j[2] + term / (n * (n + 1))};
      term *= step / (n * n);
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
      term *= times_i(inverse) * ((4.0 * order - (2 * n - 1) * (2 * n - 1)) / (8 * n));
      by_parity[n % 2] += term;
    }
    const Complex outgoing = wave * (by_parity[0] + by_parity[1]);
    const Complex incoming = back * (by_parity[0] - by_parity[1]);
    j[order] = size * (order == 0 ? outgoing + incoming : times_i(incoming - outgoing));
  }
  return {j[0], j[1], 2.0 * j[1] * inverse - j[0]};
}

void add_scaled(ReflectedEntry& sum, const ReflectedEntry& term, Complex factor) {
  sum = {sum.a + factor * term.a, sum.b + factor * term.b, sum.c + factor * term.c, sum.d + factor * term.d};
}

class Integrals {
 public:
  Integrals(Complex permittivity, double k, const std::vector<double>& heights)
      : permittivity_(permittivity),
        k_(k),
        heights_(heights),
        singular_{1, std::sqrt(permittivity), std::sqrt(permittivity / (permittivity + 1.0))} {}

  // Stretches double, since the integrals are singular at ρ = ±i·height, until the waves along the plane
  // limit them.
  double stretch_from(double start) const {
    double fastest = 1;
    for (const Complex s : singular_) {
      const double decay = std::abs(s.imag()) * start + std::sqrt(s * s - 1.0).real() * heights_.front();
      if (k_ * decay < kDecayed) fastest = std::max(fastest, s.real());
    }
    return std::min(std::max(start, heights_.front() / 2), 6 / (k_ * fastest));
  }

  // By distance and then by height. The distances ascend.
  std::vector<ReflectedEntry> at(const Points& distances, const Control& control) const {
    static const GaussRule rule;
    std::vector<ReflectedEntry> sums(kPoints * heights_.size());
    const double depth = std::min(0.5, 1 / (k_ * std::hypot(distances.back(), heights_.back())));
    for (Complex start = 0;;) {
      control.throw_if_cancelled();
      const double reach = kDecayed / (k_ * std::max(std::sqrt(1.0 - start * start).imag(), 1e-300));
      if (reach < heights_.front()) return sums;
      double length = 4 / (k_ * std::hypot(distances.back(), std::min(heights_.back(), reach)));
      for (const Complex s : singular_) length = std::min(length, std::abs(start - s) / 2);
      const double down = std::min(depth, start.real() + length * M_SQRT1_2);
      const Complex end = start.real() < depth ? Complex(down, -down) : start + length;
      for (int i = 0; i < kPoints; i++)
        add_node(start + rule.nodes[i] * (end - start), rule.weights[i] * (end - start), distances, sums);
      start = end;
    }
  }

 private:
  void add_node(Complex s, Complex weight, const Points& distances, std::vector<ReflectedEntry>& sums) const {
    const Complex w = std::sqrt(1.0 - s * s);
    const Complex v = std::sqrt(permittivity_ - s * s);
    const Complex rs = (1.0 - permittivity_) / ((w + v) * (w + v));
    const Complex rp = (permittivity_ * w - v) / (permittivity_ * w + v);
    std::array<ReflectedEntry, kPoints> terms;
    for (int i = 0; i < kPoints; i++) {
      const auto j = bessels(k_ * distances[i] * s);
      terms[i] = {(rs - w * w * rp) * j[0] / 2.0, (rs + w * w * rp) * j[2] / 2.0, -times_i(s * w * rp * j[1]),
                  s * s * rp * j[0]};
    }
    const Complex common = times_i(k_ * k_ * k_ * weight * s / w);
    for (size_t z = 0; z < heights_.size() && k_ * heights_[z] * w.imag() < kDecayed; z++) {
      const Complex factor = common * std::exp(times_i(k_ * heights_[z] * w));
      for (int i = 0; i < kPoints; i++) add_scaled(sums[i * heights_.size() + z], terms[i], factor);
    }
  }

  Complex permittivity_;
  double k_;
  const std::vector<double>& heights_;
  std::array<Complex, 3> singular_;
};

// The share of each Chebyshev point in the value at `place`.
Points shares_at(double place, const Points& points) {
  Points shares{};
  if (const auto* same = std::find(points.begin(), points.end(), place); same != points.end()) {
    shares[same - points.begin()] = 1;
    return shares;
  }
  for (int i = 0; i < kPoints; i++)
    shares[i] = (i % 2 == 0 ? 1 : -1) * (i % (kPoints - 1) == 0 ? 0.5 : 1) / (place - points[i]);
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

ReflectedEntry mirror_image(double k, double distance, double height) {
  const double r = std::hypot(distance, height);
  // The kernel works on whole vectors.
  std::array<double, 16> arguments;
  std::array<Hankels, 16> hankels;
  arguments.fill(k * r);
  kernel_set().dipoles.hankels(arguments.data(), arguments.size(), hankels[0].data());
  const auto [isotropic, radial] = point_entry(r, k, hankels[0]);
  const Complex across = radial * (distance * distance / 2);
  return {-isotropic - across, -across, radial * (distance * height), isotropic + radial * (height * height)};
}

struct Stretch {
  double start;
  double length;
  // Positions among the distances.
  std::vector<size_t> members;
};

std::vector<Stretch> stretches_of(const Integrals& integrals, const std::vector<double>& distances) {
  std::vector<size_t> order(distances.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return distances[a] < distances[b]; });
  std::vector<Stretch> stretches;
  for (const size_t at : order) {
    if (stretches.empty() || distances[at] > stretches.back().start + stretches.back().length)
      stretches.push_back({distances[at], integrals.stretch_from(distances[at]), {}});
    stretches.back().members.push_back(at);
  }
  return stretches;
}

}  // namespace

std::vector<ReflectedEntry> sommerfeld_table(Permittivity permittivity, double k,
                                             const std::vector<double>& distances,
                                             const std::vector<double>& heights, const Executor& executor) {
  require(k > 0 && !heights.empty() && heights.front() > 0 && std::is_sorted(heights.begin(), heights.end()),
          "k must be above 0, and heights must ascend from above 0");
  require(permittivity != Complex(-1), "a substrate of permittivity -1 reflects without limit");
  const size_t layers = heights.size();
  std::vector<ReflectedEntry> table(distances.size() * layers);
  if (!permittivity) {
    for (size_t at = 0; at < table.size(); at++)
      table[at] = mirror_image(k, distances[at / layers], heights[at % layers]);
    return table;
  }
  const Integrals integrals(*permittivity, k, heights);
  const std::vector<Stretch> stretches = stretches_of(integrals, distances);
  const auto fill = [&](Index task, Executor& worker) {
    // The farthest take longest, so they start first.
    const Stretch& stretch = stretches[stretches.size() - 1 - task];
    Points points;
    for (int i = 0; i < kPoints; i++)
      points[i] = stretch.start + stretch.length * (1 - std::cos(kPi * i / (kPoints - 1))) / 2;
    const std::vector<ReflectedEntry> exact = integrals.at(points, worker.control());
    for (const size_t member : stretch.members) {
      const Points shares = shares_at(distances[member], points);
      for (size_t at = 0; at < exact.size(); at++)
        add_scaled(table[member * layers + at % layers], exact[at], shares[at / layers]);
    }
  };
  Executor(executor.control(), executor.threads())
      .for_each_task(static_cast<Index>(stretches.size()), executor.threads(), fill);
  return table;
}

}  // namespace wavescatter
