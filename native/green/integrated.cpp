// The two singular terms of G, G0 = (3r̂r̂ − I)/R³ and G1 = k²(I + r̂r̂)/2R, are integrated exactly. The rest is
// smooth, and its mean over a cell is 1 + Σd²∂²/24 times its value at the centre.

#include "green/integrated.h"

#include <cmath>

namespace wavescatter {
namespace {

// Beyond this kR the whole of G is treated as smooth.
constexpr double kExactReach = 5;

// For the tensor a·I + b·rrᵀ: a and b with their first two derivatives (1/R)d/dR.
struct Factors {
  std::array<Complex, 3> a;
  std::array<Complex, 3> b;
};

Factors whole_tensor(double k, double r) {
  std::array<Complex, 5> g{std::polar(1 / r, k * r)};
  g[1] = Complex(-1, k * r) * g[0] / (r * r);
  for (int n = 1; n < 4; n++) g[n + 1] = -((2.0 * n + 1) * g[n] + k * k * g[n - 1]) / (r * r);
  // Near the source the recurrence loses the imaginary parts, which carry the radiation.
  double leading = k;
  for (int n = 0; n < 5 && k * r < 1; n++) {
    double sum = 0;
    double term = leading;
    for (int j = 1; j < 11; j++) {
      sum += term;
      term *= -k * k * r * r / (2 * j * (2 * n + 2 * j + 1));
    }
    g[n].imag(sum);
    leading *= -k * k / (2 * n + 3);
  }
  return {{k * k * g[0] + g[1], k * k * g[1] + g[2], k * k * g[2] + g[3]}, {g[2], g[3], g[4]}};
}

void subtract_power(std::array<Complex, 3>& derivatives, double value, int power, double r) {
  for (Complex& derivative : derivatives) {
    derivative -= value;
    value *= -power / (r * r);
    power += 2;
  }
}

// The antiderivatives of G0 + G1: xx, yy and zz, and then yz, zx and xy.
std::array<double, 6> antiderivatives(const std::array<double, 3>& p, double k) {
  const double r = std::hypot(p[0], p[1], p[2]);
  std::array<double, 3> t{};
  std::array<double, 3> l{};
  for (int x = 0; x < 3; x++) {
    const double y = p[(x + 1) % 3];
    const double z = p[(x + 2) % 3];
    t[x] = std::atan(y * z / (p[x] * r));
    l[x] = std::asinh(p[x] / std::hypot(y, z));
  }
  std::array<double, 6> values{};
  for (int x = 0; x < 3; x++) {
    const int y = (x + 1) % 3;
    const int z = (x + 2) % 3;
    const double squares = p[y] * p[y] * t[y] + p[z] * p[z] * t[z];
    values[x] = k * k / 2 * (2 * p[y] * p[z] * l[x] + p[x] * (p[z] * l[y] + p[y] * l[z]) - squares) - t[x];
    values[3 + x] = l[x] - k * k / 4 * (p[x] * r + (p[y] * p[y] + p[z] * p[z]) * l[x]);
  }
  return values;
}

class IntegratedKernel final : public GreenKernel {
 public:
  IntegratedKernel(const Box& box, const CellSides& sides, double kd, const Executor& executor)
      : sides_(sides), kd_(kd) {
    require(kd > 0, "kd must be above 0");
    for (int axis = 0; axis < 3; axis++) {
      const double reach = std::min(static_cast<double>(box[axis]), kExactReach / (kd * sides[axis]) + 2);
      corners_[axis] = static_cast<Index>(reach) + 1;
    }
    at_corners_.resize(corners_[0] * corners_[1] * corners_[2]);
    executor.parallel(corners_[2] / 8, [&](const Team& team) {
      const auto [begin, end] = team.share(static_cast<Index>(at_corners_.size()));
      for (Index at = begin; at < end && !executor.control().cancelled(); at++) {
        const Box corner{at % corners_[0], at / corners_[0] % corners_[1], at / (corners_[0] * corners_[1])};
        at_corners_[at] = antiderivatives(place_of(corner, -0.5), kd);
      }
    });
  }

  Complex at(int row, int column, const Box& offset) const override {
    if (offset == Box{}) return 0;
    const std::array<double, 3> p = place_of(offset, 0);
    const double r = std::sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
    Factors factors = whole_tensor(kd_, r);
    if (kd_ * r > kExactReach) return smooth_mean(factors, row, column, p);
    const double cube = r * r * r;
    subtract_power(factors.a, -1 / cube, 3, r);
    subtract_power(factors.a, kd_ * kd_ / (2 * r), 1, r);
    subtract_power(factors.b, 3 / (cube * r * r), 5, r);
    subtract_power(factors.b, kd_ * kd_ / (2 * cube), 3, r);
    return singular_mean(row == column ? row : 6 - row - column, offset) +
           smooth_mean(factors, row, column, p);
  }

 private:
  std::array<double, 3> place_of(const Box& offset, double shift) const {
    std::array<double, 3> place{};
    for (int axis = 0; axis < 3; axis++)
      place[axis] = (static_cast<double>(offset[axis]) + shift) * sides_[axis];
    return place;
  }

  double singular_mean(int entry, const Box& offset) const {
    double sum = 0;
    for (int corner = 0; corner < 8; corner++) {
      const Box up{corner & 1, corner >> 1 & 1, corner >> 2};
      const Index at =
          ((offset[2] + up[2]) * corners_[1] + offset[1] + up[1]) * corners_[0] + offset[0] + up[0];
      sum += ((up[0] + up[1] + up[2]) % 2 == 1 ? 1 : -1) * at_corners_[at][entry];
    }
    return sum;
  }

  Complex smooth_mean(const Factors& factors, int row, int column, const std::array<double, 3>& p) const {
    const auto& [a, b] = factors;
    const auto square = [&](int axis) { return sides_[axis] * sides_[axis]; };
    const double s = square(0) + square(1) + square(2);
    const double u = square(0) * p[0] * p[0] + square(1) * p[1] * p[1] + square(2) * p[2] * p[2];
    const Complex radial = b[0] + ((s + 2 * square(row) + 2 * square(column)) * b[1] + u * b[2]) / 24.0;
    const Complex isotropic = a[0] + (s * a[1] + u * a[2] + 2 * square(row) * b[0]) / 24.0;
    return p[row] * p[column] * radial + (row == column ? isotropic : 0);
  }

  CellSides sides_;
  double kd_;
  // Corner 0 of an axis is half a cell below the origin.
  Box corners_{};
  std::vector<std::array<double, 6>> at_corners_;
};

}  // namespace

std::unique_ptr<GreenKernel> cuboid_kernel(const Box& box, const CellSides& sides, double kd,
                                           const Executor& executor) {
  return std::make_unique<IntegratedKernel>(box, sides, kd, executor);
}

std::unique_ptr<GreenKernel> integrated_kernel(const Box& box, GreenWave wave, const Executor& executor) {
  require(wave.decay == 0, "the integrated tensor carries no decay");
  return cuboid_kernel(box, {1, 1, 1}, wave.kd, executor);
}

}  // namespace wavescatter
