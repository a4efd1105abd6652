// Ewald's split at any points. An order meets the moments only through their sums over sheets: the layers of
// an array, or the lines along a chain.

#include "periodic/fields.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "periodic/sums.h"
#include "runtime/control.h"

namespace wavescatter::periodic {
namespace {

// E and H.
using Fields = std::array<Complex, 6>;
// The y and z of a sheet; y is 0 for a layer.
using Level = std::pair<double, double>;

class FieldSum {
 public:
  FieldSum(const Repeat& repeat, double kd, const std::vector<int32_t>& sites,
           const std::vector<Complex>& moments)
      : repeat_(repeat),
        kd_(kd),
        // The points of a map share their levels, so an array's orders cost less than its images.
        eta_(ewald_parameter(repeat, kd) * (repeat.is_chain() ? 1 : 2)),
        sites_(sites),
        moments_(moments) {
    list_orders();
    for (size_t at = 0; at < sites.size(); at += 3) {
      std::vector<Vector>& sums = sheets_[level_of(sites[at + 1], sites[at + 2])];
      sums.resize(orders_.size());
      for (size_t i = 0; i < orders_.size(); i++) {
        const Complex phase = phasor(-orders_[i].x * sites[at] - orders_[i].y * sites[at + 1]);
        for (int c = 0; c < 3; c++) sums[i][c] += times(phase, moments[at + c]) / repeat.area();
      }
    }
  }

  Level level_of(double y, double z) const { return {repeat_.is_chain() ? y : 0, z}; }

  // Of each order.
  std::vector<Fields> amplitudes(Level level) const {
    std::vector<Fields> all(orders_.size());
    for (const auto& [sheet, sums] : sheets_) {
      const double y = level.first - sheet.first;
      const double z = level.second - sheet.second;
      const double side = repeat_.is_chain() || z >= 0 ? 1 : -1;
      for (size_t i = 0; i < orders_.size(); i++) {
        Gradient gradient;
        const Tensor tensor = repeat_.is_chain() ? ewald_chain_order(orders_[i].x, y, z, kd_, eta_, &gradient)
                                                 : ewald_order(orders_[i], side * z, kd_, eta_, &gradient);
        gradient[2] *= side;
        add(all[i], product(tensor, sums[i], side, side), gradient, sums[i]);
      }
    }
    return all;
  }

  Fields at(const double* point, const std::vector<Fields>& amplitudes) const {
    Fields sum{};
    for (size_t i = 0; i < orders_.size(); i++)
      accumulate(sum, phasor(orders_[i].x * point[0] + orders_[i].y * point[1]), amplitudes[i]);
    const double reach = kEwaldReach / eta_;
    for (size_t at = 0; at < sites_.size(); at += 3) {
      const double x = point[0] - sites_[at];
      const double y = point[1] - sites_[at + 1];
      const double z = point[2] - sites_[at + 2];
      if (std::abs(z) > reach || (repeat_.is_chain() && std::hypot(y, z) * eta_ > kChainSplit)) continue;
      for_images_near(repeat_, x, y, reach, [&](double image_x, double image_y, Complex phase) {
        Gradient gradient;
        const Tensor tensor = ewald_image(x - image_x, y - image_y, z, kd_, eta_, &gradient);
        Vector moment;
        for (int c = 0; c < 3; c++) moment[c] = times(phase, moments_[at + c]);
        add(sum, product(tensor, moment, 1, 1), gradient, moment);
      });
    }
    return sum;
  }

 private:
  void list_orders() {
    const double reach = ewald_order_reach(repeat_, kd_, eta_);
    for_steps_within(repeat_.bloch[0], repeat_.step_x(), reach, [&](double m) {
      const double qx = repeat_.bloch[0] + m * repeat_.step_x();
      if (repeat_.is_chain()) {
        orders_.push_back({qx, 0});
        return;
      }
      const double across = std::sqrt(std::max(0.0, reach * reach - qx * qx));
      for_steps_within(repeat_.row_start(m), repeat_.step_y(), across, [&](double n) {
        orders_.push_back({qx, repeat_.row_start(m) + n * repeat_.step_y()});
      });
    });
  }

  // H = −ik·∇g × P
  void add(Fields& sum, const Vector& electric, const Gradient& gradient, const Vector& moment) const {
    for (int c = 0; c < 3; c++) {
      const int a = (c + 1) % 3;
      const int b = (c + 2) % 3;
      sum[c] += electric[c];
      sum[3 + c] -= kd_ * times_i(times(gradient[a], moment[b]) - times(gradient[b], moment[a]));
    }
  }

  Repeat repeat_;
  double kd_;
  double eta_;
  const std::vector<int32_t>& sites_;
  const std::vector<Complex>& moments_;
  std::vector<Order> orders_;
  // For each order.
  std::map<Level, std::vector<Vector>> sheets_;
};

}  // namespace

std::vector<Complex> scattered_fields(const Repeat& repeat, double kd, const std::vector<int32_t>& sites,
                                      const std::vector<Complex>& moments, const std::vector<double>& points,
                                      const Executor& executor) {
  require(sites.size() % 3 == 0 && moments.size() == sites.size() && points.size() % 3 == 0 && kd > 0,
          "sites, moments and points must hold x, y and z");
  const FieldSum sum(repeat, kd, sites, moments);
  const auto level_at = [&](Index point) {
    return sum.level_of(points[3 * point + 1], points[3 * point + 2]);
  };
  std::vector<Index> by_level(points.size() / 3);
  std::iota(by_level.begin(), by_level.end(), 0);
  std::sort(by_level.begin(), by_level.end(), [&](Index a, Index b) { return level_at(a) < level_at(b); });
  std::vector<Complex> fields(2 * points.size());
  const auto count = static_cast<Index>(by_level.size());
  executor.parallel(count, [&](const Team& team) {
    const auto [begin, end] = team.share(count);
    std::vector<Fields> amplitudes;
    for (Index i = begin; i < end && !executor.control().cancelled(); i++) {
      const Index point = by_level[i];
      if (i == begin || level_at(point) != level_at(by_level[i - 1]))
        amplitudes = sum.amplitudes(level_at(point));
      const Fields value = sum.at(&points[3 * point], amplitudes);
      std::copy(value.begin(), value.end(), &fields[6 * point]);
    }
  });
  return fields;
}

}  // namespace wavescatter::periodic
