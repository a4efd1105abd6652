#include "green/radial.h"

#include <cmath>

#include "runtime/tuning.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// g(t) − i f(t) = exp(it) E₁(it), with f and g the auxiliary functions of the sine and cosine integrals. They
// do not oscillate, so they keep the digits that differences of Si and Ci would lose.
Complex auxiliary(double t) {
  constexpr double kSeriesLimit = 4;
  constexpr double kEuler = 0.57721566490153286061;
  const Complex z(0, t);
  if (t < kSeriesLimit) {
    Complex sum = -kEuler - std::log(z);
    Complex term = -1;
    for (int n = 1; n < 40; n++) {
      term *= -z / static_cast<double>(n);
      sum += term / static_cast<double>(n);
    }
    return std::exp(z) * sum;
  }
  Complex tail = 0;
  for (int n = 6 + static_cast<int>(240 / t); n > 0; n--) {
    const Complex denominator = z + (2.0 * n + 1) - tail;
    tail = std::conj(denominator) * (n * n / std::norm(denominator));
  }
  return 1.0 / (z + 1.0 - tail);
}

}  // namespace

RadialKernel::RadialKernel(const Box& box, GreenWave wave, const Executor& executor,
                           const std::function<RadialEntry(double, const Hankels&)>& entry, Complex own)
    : entries_(static_cast<size_t>(entry_count(box))) {
  require(wave.kd > 0 && wave.decay >= 0, "kd must be above 0");
  constexpr Index kStretch = 64;
  const auto size = static_cast<Index>(entries_.size());
  executor.parallel(size / tuning::kGreenEntriesWorthAThread, [&](const Team& team) {
    std::array<double, kStretch> arguments;
    std::array<Hankels, kStretch> hankels;
    for (Index first = 1 + team.rank * kStretch; first < size && !executor.control().cancelled();
         first += team.size * kStretch) {
      for (Index i = 0; i < kStretch; i++) arguments[i] = wave.kd * std::sqrt(static_cast<double>(first + i));
      kernel_set().dipoles.hankels(arguments.data(), kStretch, hankels.data()->data());
      for (Index i = 0; i < std::min(kStretch, size - first); i++) {
        const double distance = std::sqrt(static_cast<double>(first + i));
        const RadialEntry value = entry(distance, hankels[i]);
        const double damping = wave.decay > 0 ? std::exp(-wave.decay * distance) : 1;
        entries_[first + i] = {damping * value.isotropic, damping * value.radial};
      }
    }
  });
  entries_[0] = {own, 0};
}

double RadialKernel::entry_count(const Box& box) {
  double entries = 1;
  for (const Index cells : box) entries += static_cast<double>(cells - 1) * static_cast<double>(cells - 1);
  return entries;
}

Complex RadialKernel::at(int row, int column, const Box& offset) const {
  const RadialEntry& entry = entries_[offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]];
  return entry.radial * static_cast<double>(offset[row] * offset[column]) +
         (row == column ? entry.isotropic : 0);
}

void RadialKernel::fill(const KernelPlane& plane, double* values) const {
  const double* parts = reinterpret_cast<const double*>(entries_.data()) + (plane.imaginary ? 1 : 0);
  const double diagonal = plane.row == plane.column ? 1 : 0;
  for (Index y = 0; y < plane.cells[1]; y++) {
    // The offset along an axis is start + x·slope.
    const auto start = [&](int axis) {
      return static_cast<double>(axis == plane.axes[1] ? y : axis == plane.axes[2] ? plane.level : 0);
    };
    const auto slope = [&](int axis) { return axis == plane.axes[0] ? 1.0 : 0.0; };
    const double* line = parts + 4 * (y * y + plane.level * plane.level);
    const std::array row{start(plane.row), slope(plane.row)};
    const std::array column{start(plane.column), slope(plane.column)};
    for (Index x = 0; x < plane.cells[0]; x++) {
      const auto along = static_cast<double>(x);
      *values++ = diagonal * line[4 * x * x] +
                  line[4 * x * x + 2] * (row[0] + along * row[1]) * (column[0] + along * column[1]);
    }
  }
}

RadialEntry point_entry(double distance, double kd, const Hankels& h) {
  const double cube = kd * kd * kd;
  return {cube / 3 * times_i(2.0 * h[0] - h[2]), cube / (distance * distance) * times_i(h[2])};
}

// The filter subtracts F/πR from the scalar Green function, where F = sin(kR)(Ci₊ − Ci₋) + cos(kR)(π − Si₊ −
// Si₋) at (π ± kd)R.
RadialEntry filter_entry(double distance, double kd) {
  const double r = distance;
  const Complex cutoff = std::polar(1.0, -kPi * r);
  const Complex above = cutoff * auxiliary((kPi + kd) * r);
  const Complex below = kd == 0 ? above : cutoff * auxiliary((kPi - kd) * r);
  const double sine = -cutoff.imag();
  const double edge = sine - kPi * r * cutoff.real();
  const double value = -(above + below).imag();
  const double slope = -kd * (above - below).real() - 2 * sine / r;
  const double curvature = -kd * kd * value + 2 * edge / (r * r);
  const double u = -value / (kPi * r);
  const double du = (-slope / kPi - u) / r;
  const double ddu = (-curvature / kPi - 2 * du) / r;
  const double contact = 2 * edge / (3 * kPi * r * r * r);
  return {kd * kd * u + du / r + contact, (ddu - du / r) / (r * r)};
}

std::unique_ptr<GreenKernel> point_kernel(const Box& box, GreenWave wave, const Executor& executor) {
  return std::make_unique<RadialKernel>(box, wave, executor, [&](double distance, const Hankels& h) {
    return point_entry(distance, wave.kd, h);
  });
}

std::unique_ptr<GreenKernel> filtered_kernel(const Box& box, GreenWave wave, const Executor& executor) {
  require(wave.kd < kPi, "kd must be below pi for the filtered tensor");
  return std::make_unique<RadialKernel>(box, wave, executor, [&](double distance, const Hankels& h) {
    return point_entry(distance, wave.kd, h) + filter_entry(distance, wave.kd);
  });
}

}  // namespace wavescatter
