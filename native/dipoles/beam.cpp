#include "dipoles/beam.h"

#include <array>

#include "runtime/parallel.h"

namespace wavescatter::dipoles {
namespace {

constexpr int kHighestOrder = 128;
// Longer runs are cut, so that threads can share a line of points.
constexpr size_t kLongestRun = 256;

// Means over φ of exp(ilφ) exp(i x cos(φ - ψ)), which are i^l J_l(x) exp(ilψ).
class AzimuthalMeans {
 public:
  AzimuthalMeans(int order, double x, Complex azimuth) {
    // Downward is the stable direction, unless the top orders have underflowed.
    const double top = jn(order, x);
    const bool recur = std::abs(top) > 1e-250;
    means_[kHighestOrder + order] = top;
    means_[kHighestOrder + order - 1] = jn(order - 1, x);
    for (int l = order - 1; l > 0; --l) {
      means_[kHighestOrder + l - 1] =
          recur ? 2 * l / x * (*this)[l].real() - (*this)[l + 1].real() : jn(l - 1, x);
    }
    Complex ahead = 1;
    Complex behind = 1;
    for (int l = 1; l <= order; ++l) {
      const double bessel = (*this)[l].real();
      ahead = times(ahead, times_i(azimuth));
      behind = times(behind, times_i(std::conj(azimuth)));
      means_[kHighestOrder + l] = bessel * ahead;
      means_[kHighestOrder - l] = bessel * behind;
    }
  }

  Complex operator[](int l) const { return means_[kHighestOrder + l]; }

 private:
  std::array<Complex, 2 * kHighestOrder + 1> means_;
};

// One cone's field and its x and y derivatives in the plane z = 0.
std::array<Complex, 18> cone_at(const Spectrum& spectrum, size_t cone, double radius, Complex azimuth) {
  const double sine = std::sin(spectrum.angles[cone]);
  const AzimuthalMeans means(spectrum.order + 1, sine * radius, azimuth);
  const Complex* harmonic = &spectrum.harmonics[cone * 6 * (2 * spectrum.order + 1)];
  std::array<Complex, 18> sums{};
  for (int c = 0; c < 6; ++c) {
    for (int l = -spectrum.order; l <= spectrum.order; ++l, ++harmonic) {
      if (*harmonic == 0.0) continue;
      sums[c] += times(*harmonic, means[l]);
      sums[6 + c] += times(*harmonic, times_i(means[l + 1] + means[l - 1])) * (sine / 2);
      sums[12 + c] += times(*harmonic, means[l + 1] - means[l - 1]) * (sine / 2);
    }
  }
  return sums;
}

// The first point of each run with equal x and y, and then the number of points.
std::vector<size_t> find_runs(const std::vector<double>& points) {
  std::vector<size_t> starts;
  for (size_t i = 0; 3 * i < points.size(); ++i) {
    const double* point = &points[3 * i];
    if (i == 0 || point[0] != point[-3] || point[1] != point[-2] || i - starts.back() == kLongestRun) {
      starts.push_back(i);
    }
  }
  starts.push_back(points.size() / 3);
  return starts;
}

}  // namespace

Samples sum_spectrum(const Spectrum& spectrum, const std::vector<double>& points, Control& control) {
  const size_t cones = spectrum.angles.size();
  require(spectrum.order >= 0 && spectrum.order < kHighestOrder, "order is out of range");
  require(spectrum.harmonics.size() == cones * 6 * (2 * spectrum.order + 1), "harmonics must fit the cones");
  require(points.size() % 3 == 0, "points must have three coordinates each");
  Samples samples{std::vector<Complex>(2 * points.size()), std::vector<Complex>(6 * points.size()), {}};
  const std::vector<size_t> runs = find_runs(points);
  for_each_index(runs.size() - 1, 16 * cones, control, [&](size_t run) {
    const Complex offset(points[3 * runs[run]], points[3 * runs[run] + 1]);
    const double radius = std::abs(offset);
    for (size_t cone = 0; cone < cones && !control.cancelled(); ++cone) {
      const auto sums = cone_at(spectrum, cone, radius, radius > 0 ? offset / radius : 1);
      const double cosine = std::cos(spectrum.angles[cone]);
      for (size_t point = runs[run]; point < runs[run + 1]; ++point) {
        const Complex phase = phasor(cosine * points[3 * point + 2]);
        Complex* gradient = &samples.gradient[18 * point];
        for (int c = 0; c < 6; ++c) {
          const Complex value = times(phase, sums[c]);
          samples.field[6 * point + c] += value;
          gradient[c] += times(phase, sums[6 + c]);
          gradient[6 + c] += times(phase, sums[12 + c]);
          gradient[12 + c] += cosine * times_i(value);
        }
      }
    }
  });
  return samples;
}

}  // namespace wavescatter::dipoles
