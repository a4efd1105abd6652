// Ewald's split at any points. An order meets the moments only through their sums over sheets: the layers of
// an array, or the lines along a chain.

#include "periodic/fields.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "periodic/sums.h"
#include "runtime/control.h"

namespace wavescatter::periodic {
namespace {

// E and H.
using Fields = std::array<Complex, 6>;
// The z and y of a line along x, or of a sheet; y is 0 for a layer.
using Level = std::pair<double, double>;

// The split that takes the least time for these sites and points.
double quickest_split(const Repeat& repeat, double kd, const std::vector<int32_t>& sites,
                      const std::vector<double>& points) {
  // In nanoseconds, roughly: an order of one layer at one level, its phase on one line, and one image.
  constexpr double kProfile = 250;
  constexpr double kPhase = 30;
  constexpr double kImage = 150;
  const double usual = ewald_parameter(repeat, kd);
  if (repeat.is_chain()) return usual;
  double layers = 1;
  std::set<Level> lines;
  for (size_t at = 0; at < sites.size(); at += 3) {
    layers = std::max(layers, sites[at + 2] + 1.0);
    lines.emplace(sites[at + 2], sites[at + 1]);
  }
  std::map<double, double> levels;
  for (size_t at = 0; at < points.size(); at += 3) {
    levels[points[at + 2]]++;
    lines.emplace(points[at + 2], points[at + 1]);
  }
  const double density = static_cast<double>(sites.size()) / 3 / repeat.area() / layers;
  const auto cost = [&](double eta) {
    const double reach = kEwaldReach / eta;
    const double orders = repeat.area() * std::pow(ewald_order_reach(repeat, kd, eta), 2) / (4 * kPi);
    double sum = orders * kPhase * static_cast<double>(lines.size());
    for (const auto& [z, count] : levels) {
      const double near = std::max(0.0, std::min(layers, z + reach) - std::max(0.0, z - reach));
      sum += 2.0 / 3 * near * (orders * kProfile + count * kPi * reach * reach * density * kImage);
    }
    return sum;
  };
  double eta = usual;
  while (eta < 8 * usual && cost(1.2 * eta) < cost(eta)) eta *= 1.2;
  return eta;
}

class FieldSum {
 public:
  FieldSum(const Repeat& repeat, double kd, double eta, const std::vector<int32_t>& sites,
           const std::vector<Complex>& moments, const Executor& executor)
      : repeat_(repeat), kd_(kd), eta_(eta) {
    list_orders();
    for (size_t at = 0; at < sites.size(); at += 3) {
      const double x = sites[at];
      lines_[{sites[at + 2], sites[at + 1]}].push_back({x, {moments[at], moments[at + 1], moments[at + 2]}});
      width_ = std::max({width_, std::abs(x), std::abs(static_cast<double>(sites[at + 1]))});
    }
    for (const auto& [line, dipoles] : lines_) sheets_[sheet_of(line)].resize(orders_.size());
    executor.parallel(rows(), [&](const Team& team) {
      team.deal(rows(), [&](Index begin, Index end) {
        for (Index row = begin; row < end && !executor.control().cancelled(); row++) sum_sheets(row);
      });
    });
  }

  Level sheet_of(Level line) const { return {line.first, repeat_.is_chain() ? line.second : 0}; }

  // Of each order.
  std::vector<Fields> amplitudes(Level level) const {
    std::vector<Fields> all(orders_.size());
    for (const auto& [sheet, sums] : sheets_) {
      const double z = level.first - sheet.first;
      const double y = level.second - sheet.second;
      const double side = repeat_.is_chain() || z >= 0 ? 1 : -1;
      const double most_square = kd_ * kd_ + kMostExponent * kMostExponent / (y * y + z * z);
      for (size_t i = 0; i < orders_.size(); i++) {
        if (orders_[i].square() > most_square) continue;
        Gradient gradient;
        const Tensor tensor = repeat_.is_chain() ? ewald_chain_order(orders_[i].x, y, z, kd_, eta_, &gradient)
                                                 : ewald_order(orders_[i], side * z, kd_, eta_, &gradient);
        gradient[2] *= side;
        add(all[i], product(tensor, sums[i], side, side), gradient, sums[i]);
      }
    }
    return all;
  }

  // The sum of each row of orders on the line at this y.
  std::vector<Fields> on_line(double y, const std::vector<Fields>& amplitudes) const {
    std::vector<Fields> sums(rows());
    const Complex advance = repeat_.is_chain() ? 1.0 : phasor(repeat_.step_y() * y);
    for (Index row = 0; row < rows(); row++) {
      Complex phase = phasor(orders_[starts_[row]].y * y);
      for (size_t i = starts_[row]; i < starts_[row + 1]; i++, phase = times(phase, advance)) {
        if (amplitudes[i] != Fields{}) accumulate(sums[row], phase, amplitudes[i]);
      }
    }
    return sums;
  }

  Fields at(const double* point, const std::vector<Fields>& line_sums) const {
    Fields sum{};
    for (Index row = 0; row < rows(); row++)
      accumulate(sum, phasor(orders_[starts_[row]].x * point[0]), line_sums[row]);
    const double reach = kEwaldReach / eta_;
    const auto first = lines_.lower_bound({point[2] - reach, 0});
    const auto last = lines_.lower_bound({point[2] + reach, 0});
    if (first == last) return sum;
    const auto add_image = [&](double image_x, double image_y, Complex phase) {
      for (auto line = first; line != last; ++line) {
        const double z = point[2] - line->first.first;
        const double y = point[1] - line->first.second - image_y;
        const double room = reach * reach - y * y - z * z;
        if (room < 0 || (repeat_.is_chain() && std::hypot(y, z) * eta_ > kChainSplit)) continue;
        for (const auto& [place, own] : line->second) {
          const double x = point[0] - place - image_x;
          if (x * x > room) continue;
          Gradient gradient;
          const Tensor tensor = ewald_image(x, y, z, kd_, eta_, &gradient);
          const Vector moment{times(phase, own[0]), times(phase, own[1]), times(phase, own[2])};
          add(sum, product(tensor, moment, 1, 1), gradient, moment);
        }
      }
    };
    for_images_near(repeat_, point[0] - width_ / 2, point[1] - width_ / 2, reach + width_ / 2, add_image);
    return sum;
  }

 private:
  struct Dipole {
    double x;
    Vector moment;
  };

  Index rows() const { return static_cast<Index>(starts_.size()) - 1; }

  void list_orders() {
    const double reach = ewald_order_reach(repeat_, kd_, eta_);
    for_steps_within(repeat_.bloch[0], repeat_.step_x(), reach, [&](double m) {
      const double qx = repeat_.bloch[0] + m * repeat_.step_x();
      if (repeat_.is_chain()) {
        orders_.push_back({qx, 0});
      } else {
        const double across = std::sqrt(std::max(0.0, reach * reach - qx * qx));
        for_steps_within(repeat_.row_start(m), repeat_.step_y(), across, [&](double n) {
          orders_.push_back({qx, repeat_.row_start(m) + n * repeat_.step_y()});
        });
      }
      if (orders_.size() > starts_.back()) starts_.push_back(orders_.size());
    });
  }

  void sum_sheets(Index row) {
    const Order first = orders_[starts_[row]];
    for (const auto& [line, dipoles] : lines_) {
      Vector sum{};
      for (const auto& [x, moment] : dipoles) {
        const Complex phase = phasor(-first.x * x);
        for (int c = 0; c < 3; c++) sum[c] += times(phase, moment[c]);
      }
      std::vector<Vector>& sums = sheets_.at(sheet_of(line));
      const Complex advance = repeat_.is_chain() ? 1.0 : phasor(-repeat_.step_y() * line.second);
      Complex phase = phasor(-first.y * line.second) / repeat_.area();
      for (size_t i = starts_[row]; i < starts_[row + 1]; i++, phase = times(phase, advance)) {
        for (int c = 0; c < 3; c++) sums[i][c] += times(phase, sum[c]);
      }
    }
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
  // The largest x or y of a site.
  double width_ = 0;
  std::map<Level, std::vector<Dipole>> lines_;
  std::vector<Order> orders_;
  // The orders that share a q_x make a row, and lie from one of these up to the next.
  std::vector<size_t> starts_{0};
  // For each order.
  std::map<Level, std::vector<Vector>> sheets_;
};

}  // namespace

std::vector<Complex> scattered_fields(const Repeat& repeat, double kd, const std::vector<int32_t>& sites,
                                      const std::vector<Complex>& moments, const std::vector<double>& points,
                                      const Executor& executor) {
  require(sites.size() % 3 == 0 && moments.size() == sites.size() && points.size() % 3 == 0 && kd > 0,
          "sites, moments and points must hold x, y and z");
  require(std::all_of(sites.begin(), sites.end(), [](int32_t value) { return value >= 0; }),
          "sites must not be negative");
  if (points.empty()) return {};
  const FieldSum sum(repeat, kd, quickest_split(repeat, kd, sites, points), sites, moments, executor);
  const auto line_at = [&](Index point) { return Level{points[3 * point + 2], points[3 * point + 1]}; };
  std::vector<Index> by_line(points.size() / 3);
  std::iota(by_line.begin(), by_line.end(), 0);
  std::sort(by_line.begin(), by_line.end(), [&](Index a, Index b) { return line_at(a) < line_at(b); });
  std::vector<Complex> fields(2 * points.size());
  const auto count = static_cast<Index>(by_line.size());
  executor.parallel(count, [&](const Team& team) {
    std::optional<Level> last;
    std::vector<Fields> amplitudes;
    std::vector<Fields> line_sums;
    team.deal(count, [&](Index begin, Index end) {
      for (Index i = begin; i < end && !executor.control().cancelled(); i++) {
        const Index point = by_line[i];
        const Level line = line_at(point);
        if (!last || sum.sheet_of(line) != sum.sheet_of(*last))
          amplitudes = sum.amplitudes(sum.sheet_of(line));
        if (line != last) line_sums = sum.on_line(line.second, amplitudes);
        last = line;
        const Fields value = sum.at(&points[3 * point], line_sums);
        std::copy(value.begin(), value.end(), &fields[6 * point]);
      }
    });
  });
  return fields;
}

}  // namespace wavescatter::periodic
