// The integrals are taken at Chebyshev points on a few stretches of ρ, and interpolated to the distances that
// are wanted.

#include "green/sommerfeld.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "green/radial.h"
#include "green/sommerfeld_path.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kPoints = 16;
// A wave that has decayed by this exponent is dropped.
constexpr double kDecayed = 40;

using Points = std::array<double, kPoints>;

void add_scaled(ReflectedEntry& sum, const ReflectedEntry& term, Complex factor) {
  sum = {sum.a + factor * term.a, sum.b + factor * term.b, sum.c + factor * term.c, sum.d + factor * term.d};
}

class Integrals {
 public:
  Integrals(Complex permittivity, double k, const std::vector<double>& heights)
      : permittivity_(permittivity), k_(k), heights_(heights), singular_(singular_points(permittivity)) {}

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
    std::vector<ReflectedEntry> sums(kPoints * heights_.size());
    const PathReach reach{
        k_ * distances.back(), k_ * heights_.front(), k_ * heights_.back(), std::nullopt, kDecayed, HUGE_VAL};
    for (const auto [s, weight] : sommerfeld_path(permittivity_, reach)) {
      control.throw_if_cancelled();
      add_node(s, weight, distances, sums);
    }
    return sums;
  }

 private:
  void add_node(Complex s, Complex weight, const Points& distances, std::vector<ReflectedEntry>& sums) const {
    const Complex w = std::sqrt(1.0 - s * s);
    const auto [v, rs, rp] = fresnel(permittivity_, s, w);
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
  std::vector<Complex> singular_;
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
