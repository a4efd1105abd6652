// Writing 1/|t|² as ∫exp(−τ|t|²)dτ makes the symbol of S a sum of products of one factor for each axis. So S
// needs only transforms along a line, and a plane of it is a small matrix product.

#include "green/smooth.h"

#include <cmath>
#include <mutex>

#include "dense/blas.h"
#include "dense/matrix.h"
#include "green/radial.h"
#include "runtime/line_set.h"
#include "runtime/unfilled.h"

namespace wavescatter {
namespace {

class StaticFactors {
 public:
  StaticFactors(Index cells, const Executor& executor) {
    // The line transforms repeat S with this many times the box as their period.
    constexpr Index kPeriodInBoxes = 32;
    // The trapezoidal rule in ln τ then has an error of exp(−π²/step), 1e-7.
    constexpr double kStep = 0.6;
    constexpr double kLeastExponent = 1e-8;
    constexpr double kMostExponent = 20;
    int samples = 256;
    while (2 * samples < kPeriodInBoxes * cells) samples *= 2;
    std::vector<double> t(samples);
    for (int j = 0; j < samples; j++) t[j] = std::tan(kPi * (j + 0.5) / (2 * samples));
    const double least = kLeastExponent / (t.back() * t.back());
    const int nodes = static_cast<int>(std::log(kMostExponent / (3 * t[0] * t[0]) / least) / kStep) + 2;

    const Buffer<double> planned(samples);
    const LineSet cosines(samples, 1, FFTW_REDFT10, planned.data());
    const LineSet sines(samples, 1, FFTW_RODFT10, planned.data());
    for (RealMatrix& factors : by_power_) factors = RealMatrix(static_cast<int>(cells), nodes);
    weights_.resize(nodes);
    executor.for_each(nodes, executor.threads_for(Index{nodes} * samples), [&](Index node) {
      const double tau = least * std::exp(kStep * static_cast<double>(node));
      weights_[node] = 4 * kPi * kStep * tau;
      const Buffer<double> line(samples);
      std::vector<double> symbol(samples);
      for (int j = 0; j < samples; j++)
        symbol[j] = std::exp(-std::min(tau * t[j] * t[j], 200.0)) / (2 * samples);
      for (int power = 0; power < 3; power++) {
        std::copy(symbol.begin(), symbol.end(), line.data());
        (power == 1 ? sines : cosines).run(line.data());
        const int first = power == 1 ? 1 : 0;
        std::copy_n(line.data(), cells - first, by_power_[power].column(static_cast<int>(node)) + first);
        for (int j = 0; j < samples; j++) symbol[j] *= t[j];
      }
    });
  }

  // One table serves all boxes up to each power of two, so a result does not depend on those before it.
  static std::shared_ptr<const StaticFactors> covering(Index cells, const Executor& executor) {
    static std::mutex mutex;
    static std::array<std::shared_ptr<const StaticFactors>, 64> made;
    int doublings = 4;
    while (Index{1} << doublings < cells) doublings++;
    const std::scoped_lock lock(mutex);
    if (!made[doublings]) made[doublings] = std::make_shared<StaticFactors>(Index{1} << doublings, executor);
    return made[doublings];
  }

  int nodes() const { return static_cast<int>(weights_.size()); }
  // Each of the two odd axes of an entry off the diagonal brings a factor i.
  double weight(int row, int column, int node) const {
    return row == column ? -weights_[node] : weights_[node];
  }
  // By offset and node.
  const RealMatrix& along(int axis, int row, int column) const {
    return by_power_[(axis == row ? 1 : 0) + (axis == column ? 1 : 0)];
  }

 private:
  std::array<RealMatrix, 3> by_power_;
  std::vector<double> weights_;
};

RadialEntry dynamic_entry(double r, double kd, const Hankels& h) {
  const RadialEntry still = RadialEntry{-1 / (r * r * r), 3 / (r * r * r * r * r)} + filter_entry(r, 0);
  return point_entry(r, kd, h) + filter_entry(r, kd) + RadialEntry{-still.isotropic, -still.radial};
}

Complex own_dynamic_field(double kd) {
  return 4 * kd * kd / 3 + 2 * kd * kd * kd / 3 * Complex(std::log((kPi - kd) / (kPi + kd)) / kPi, 1);
}

class SmoothKernel final : public GreenKernel {
 public:
  SmoothKernel(const Box& box, GreenWave wave, const Executor& executor)
      : decay_(wave.decay),
        factors_(StaticFactors::covering(*std::max_element(box.begin(), box.end()), executor)),
        dynamic_(
            box, wave, executor, [&](double r, const Hankels& h) { return dynamic_entry(r, wave.kd, h); },
            own_dynamic_field(wave.kd)) {
    damping_.resize(decay_ > 0 ? dynamic_.radial_entries()->size() : 0);
    executor.for_sites(static_cast<Index>(damping_.size()), [&](Index begin, Index end) {
      for (Index square = begin; square < end; square++)
        damping_[square] = std::exp(-decay_ * std::sqrt(static_cast<double>(square)));
    });
  }

  Complex at(int row, int column, const Box& offset) const override {
    double still = 0;
    for (int node = 0; node < factors_->nodes(); node++) {
      double term = factors_->weight(row, column, node);
      for (int axis = 0; axis < 3; axis++)
        term *= factors_->along(axis, row, column)(static_cast<int>(offset[axis]), node);
      still += term;
    }
    const Index square = offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
    return dynamic_.at(row, column, offset) + still * (decay_ > 0 ? damping_[square] : 1);
  }

  void fill(const KernelPlane& plane, double* values) const override {
    dynamic_.fill(plane, values);
    if (plane.imaginary) return;
    const auto along = [&](int which) -> const RealMatrix& {
      return factors_->along(plane.axes[which], plane.row, plane.column);
    };
    const int width = static_cast<int>(plane.cells[0]);
    const int height = static_cast<int>(plane.cells[1]);
    RealMatrix scaled(height, factors_->nodes());
    for (int node = 0; node < scaled.columns; node++) {
      const double factor =
          factors_->weight(plane.row, plane.column, node) * along(2)(static_cast<int>(plane.level), node);
      for (int y = 0; y < height; y++) scaled(y, node) = factor * along(1)(y, node);
    }
    RealMatrix still(width, height);
    blas::gemm<double>('N', 'T', width, height, scaled.columns, along(0).column(0), along(0).rows,
                       scaled.column(0), height, 0, still.column(0), width);
    for (int y = 0; y < height; y++) {
      const Index across = Index{y} * y + plane.level * plane.level;
      for (int x = 0; x < width; x++)
        *values++ += still(x, y) * (decay_ > 0 ? damping_[across + Index{x} * x] : 1);
    }
  }

 private:
  double decay_;
  std::shared_ptr<const StaticFactors> factors_;
  RadialKernel dynamic_;
  // By squared distance.
  Unfilled<double> damping_;
};

}  // namespace

std::unique_ptr<GreenKernel> smooth_kernel(const Box& box, GreenWave wave, const Executor& executor) {
  require(wave.kd < kPi, "kd must be below pi for smooth cells");
  return std::make_unique<SmoothKernel>(box, wave, executor);
}

}  // namespace wavescatter
