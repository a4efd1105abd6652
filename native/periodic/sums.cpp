#include "periodic/sums.h"

#include <algorithm>

namespace wavescatter::periodic {
namespace {

void add_point(Table& table, double kd) {
  const Repeat& repeat = table.repeat();
  const double eta = ewald_parameter(repeat, kd);
  if (repeat.is_chain()) {
    table.add_chain_orders(ewald_order_reach(repeat, kd, eta),
                           [&](double q, double y, double z) { return ewald_chain_order(q, y, z, kd, eta); });
  } else {
    const double reach = ewald_order_reach(repeat, kd, eta);
    table.add_orders([&](double /*z*/) { return reach; },
                     [&](Order q, double z) {
                       return q.square() > reach * reach ? Tensor{} : ewald_order(q, z, kd, eta);
                     });
  }
  const double reach = kEwaldReach / eta;
  table.add_offsets([&](double x, double y, double z) {
    Tensor sum{};
    if (z > reach || (repeat.is_chain() && std::hypot(y, z) * eta > kChainSplit)) return sum;
    for_images_near(repeat, x, y, reach, [&](double image_x, double image_y, Complex phase) {
      constexpr double kOverlapping = 0.99;
      const double dx = x - image_x;
      const double dy = y - image_y;
      // No two cells have such an offset, and its huge entry would cost the others their digits.
      const bool overlaps = std::max({std::abs(dx), std::abs(dy), z}) < kOverlapping && (x != 0 || y != 0);
      if (!overlaps && dx * dx + dy * dy + z * z < reach * reach)
        accumulate(sum, phase, ewald_image(dx, dy, z, kd, eta));
    });
    return sum;
  });
}

// With a cell's own field. `less_static` takes away the same at kd = 0.
void add_filtered_orders(Table& table, double kd, bool less_static) {
  const auto net = [&](const auto& order) {
    Tensor tensor = order(kd);
    if (less_static) accumulate(tensor, -1, order(0));
    return tensor;
  };
  if (table.repeat().is_chain()) {
    table.add_chain_orders(kPi, [&](double q, double y, double z) {
      return net([&](double k) { return filtered_chain_order(q, y, z, k); });
    });
  } else {
    table.add_orders(
        [](double /*z*/) { return kPi; },
        [&](Order q, double z) { return net([&](double k) { return filtered_order(q, z, k); }); });
  }
}

void add_filtered(Table& table, double kd) {
  add_filtered_orders(table, kd, false);
  // The polarizability has this part already.
  const Complex own = 2 * kd * kd / 3 * (2.0 + kd * Complex(std::log((kPi - kd) / (kPi + kd)) / kPi, 1));
  table.add_offsets([&](double x, double y, double z) {
    return x == 0 && y == 0 && z == 0 ? radial_tensor(-own, 0, 0, 0, 0) : Tensor{};
  });
}

Tensor scaled(Complex factor, const Tensor& tensor) {
  Tensor product{};
  accumulate(product, factor, tensor);
  return product;
}

void add_smooth(Table& table, double kd) {
  add_filtered_orders(table, kd, true);
  if (!table.repeat().is_chain()) {
    table.add_orders(
        [](double /*z*/) { return kWindowReach; },
        [](Order q, double z) { return scaled(alias_window(q.x) * alias_window(q.y), static_order(q, z)); });
    return;
  }
  // The integrand is bounded, and turns sharply near both ends.
  constexpr double kFinestPanel = 2e-3;
  const double frequency =
      *std::max_element(table.ys().begin(), table.ys().end()) + static_cast<double>(table.levels());
  std::vector<Node> nodes;
  for (const double end : {0.0, kPi}) add_graded_nodes(nodes, end, kPi / 2, kFinestPanel, frequency);
  table.add_chain_integrals(kWindowReach, nodes,
                            [](Order q, double z) { return scaled(alias_window(q.x), static_order(q, z)); });
}

double path_of(double level, const Substrate& substrate) { return level + 1 + 2 * substrate.gap; }

void add_reflected_within(double band, Table& table, double kd, const Substrate& substrate) {
  const auto reach = [&](double level) {
    return std::min(band, std::hypot(kMostExponent / path_of(level, substrate), kd));
  };
  table.add_orders(reach, [&](Order q, double level) {
    const bool counts = std::sqrt(q.square()) < reach(level) * (1 - 1e-12);
    return counts ? reflected_order(q, path_of(level, substrate), kd, substrate) : Tensor{};
  });
}

void add_point_reflected(Table& table, double kd, const Substrate& substrate) {
  add_reflected_within(HUGE_VAL, table, kd, substrate);
}

// Filtered cells send out no order beyond the filter, so the substrate returns none.
void add_filtered_reflected(Table& table, double kd, const Substrate& substrate) {
  add_reflected_within(kPi, table, kd, substrate);
}

// The electrostatic image acts by the lattice's own static tensor, just as cells of the substrate would.
void add_smooth_reflected(Table& table, double kd, const Substrate& substrate) {
  const double reach = std::min(kWindowReach, std::hypot(kMostExponent / (2 * substrate.gap), kd));
  const auto term = [&](Order q, double level) {
    const double length = std::sqrt(q.square());
    const double weight = alias_window(q.x) * alias_window(q.y) * std::exp(-2 * length * substrate.gap);
    Tensor tensor = scaled(weight * substrate.image(), static_order(q, level + 1));
    for (const int flipped : {kXX, kXY, kYY}) tensor[flipped] = -tensor[flipped];
    const double path = path_of(level, substrate);
    if (length < kPi * (1 - 1e-12) && (length - kd) * path < kMostExponent) {
      accumulate(tensor, 1, reflected_order(q, path, kd, substrate));
      accumulate(tensor, -1, reflected_order(q, path, 0, substrate));
    }
    return tensor;
  };
  table.add_orders([&](double /*level*/) { return reach; }, term);
}

}  // namespace

const LatticeSum kPointSum{add_point, add_point_reflected};
const LatticeSum kFilteredSum{add_filtered, add_filtered_reflected};
const LatticeSum kSmoothSum{add_smooth, add_smooth_reflected};

double ewald_parameter(const Repeat& repeat, double kd) {
  const double balanced = std::sqrt(kPi) / (repeat.is_chain() ? repeat.along_x : std::sqrt(repeat.area()));
  return std::max(4 * balanced, kd / 3);
}

double ewald_order_reach(const Repeat& repeat, double kd, double eta) {
  return std::hypot(eta * (repeat.is_chain() ? kMostExponent / kChainSplit : 2 * kEwaldReach), kd);
}

void add_own_and_distant(Table& table, double kd, const GreenKernel& own, const Box& box) {
  add_point(table, kd);
  table.add_offsets([&](double x, double y, double z) {
    const std::array offset{x, y, z};
    Box cells{};
    for (int axis = 0; axis < 3; axis++) {
      cells[axis] = static_cast<Index>(std::abs(offset[axis]));
      if (cells[axis] >= box[axis]) return Tensor{};
    }
    Tensor tensor{};
    for (int row = 0, c = 0; row < 3; row++) {
      for (int column = row; column < 3; column++)
        tensor[c++] = own.at(row, column, cells) * (offset[row] * offset[column] < 0 ? -1.0 : 1.0);
    }
    if (cells != Box{}) accumulate(tensor, -1, point_tensor(x, y, z, kd));
    return tensor;
  });
}

}  // namespace wavescatter::periodic
