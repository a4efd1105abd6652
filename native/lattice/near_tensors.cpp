#include "lattice/near_tensors.h"

#include <cstdlib>

namespace wavescatter {
namespace {

// Cells are near if their nodes are within this squared distance. Aggregates with |ε − 1| up to 11 then get
// cross sections within about 0.1% of the exact product's; 6 and 9 leave several times as much.
constexpr int kNearSquare = 10;
// Nodes of near tiles differ by at most so much along any axis.
constexpr int kReach = 5;

// Quadratic interpolation from three nodes to the lower or upper cell of the middle one.
constexpr std::array<std::array<double, 3>, 2> kWeights{
    {{5.0 / 32, 15.0 / 16, -3.0 / 32}, {-3.0 / 32, 15.0 / 16, 5.0 / 32}}};

constexpr std::array<std::array<int, 2>, 6> kEntries{{{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}}};

// The real part of one entry of a kernel, for offsets of either sign. It is 0 outside the box.
class RealEntry {
 public:
  RealEntry(const GreenKernel& kernel, const Box& box, std::array<int, 2> axes) : box_(box), axes_(axes) {
    values_.resize(box[0] * box[1] * box[2]);
    for (Index x = 0; x < box[0]; x++)
      kernel.fill({axes[0], axes[1], false, {2, 1, 0}, {box[2], box[1]}, x}, &values_[x * box[1] * box[2]]);
  }

  double operator()(const Site& offset) const {
    const Box size{std::abs(offset[0]), std::abs(offset[1]), std::abs(offset[2])};
    if (size[0] >= box_[0] || size[1] >= box_[1] || size[2] >= box_[2]) return 0;
    const double value = values_[(size[0] * box_[1] + size[1]) * box_[2] + size[2]];
    return (offset[axes_[0]] < 0) != (offset[axes_[1]] < 0) ? -value : value;
  }

 private:
  Box box_;
  std::array<int, 2> axes_;
  std::vector<double> values_;
};

// A pair of cells along one axis is known by the offset of their nodes and by the half in which each lies.
constexpr int kPairs = 4 * (2 * kReach + 1);
constexpr int kOffsets = 2 * kReach + 5;

int pair_of(int target, int source) {
  return 4 * ((target >> 1) - (source >> 1) + kReach) + 2 * (target & 1) + (source & 1);
}

int node_square(const Site& target, const Site& source) {
  int square = 0;
  for (int axis = 0; axis < 3; axis++) {
    const int offset = (target[axis] >> 1) - (source[axis] >> 1);
    square += offset * offset;
  }
  return square;
}

// Takes the slowest index of `values` from the offsets of nodes to pairs of cells, and makes it the fastest.
std::vector<double> interpolate_axis(const std::vector<double>& values) {
  const size_t rest = values.size() / kOffsets;
  std::vector<double> result(rest * kPairs);
  for (int pair = 0; pair < kPairs; pair++) {
    std::array<double, 5> weights{};
    for (int to = 0; to < 3; to++) {
      for (int from = 0; from < 3; from++)
        weights[2 + to - from] += kWeights[pair / 2 % 2][to] * kWeights[pair % 2][from];
    }
    for (size_t i = 0; i < rest; i++) {
      double sum = 0;
      for (int step = 0; step < 5; step++) sum += weights[step] * values[(pair / 4 + step) * rest + i];
      result[i * kPairs + pair] = sum;
    }
  }
  return result;
}

// What the nodes give, by the pairs along x, y and z.
std::vector<double> through_nodes(const RealEntry& on_nodes) {
  std::vector<double> values;
  for (int entry = 0; entry < kOffsets * kOffsets * kOffsets; entry++) {
    const Site place = place_in({kOffsets, kOffsets, kOffsets}, entry);
    values.push_back(on_nodes({place[0] - kOffsets / 2, place[1] - kOffsets / 2, place[2] - kOffsets / 2}));
  }
  return interpolate_axis(interpolate_axis(interpolate_axis(values)));
}

}  // namespace

const std::vector<Site>& near_offsets() {
  static const std::vector<Site> offsets = [] {
    std::vector<Site> near;
    for (int x = -kReach; x <= kReach; x++) {
      const int along = std::max(0, 2 * std::abs(x) - 1);
      for (int y = -kReach; y <= kReach; y++) {
        for (int z = -kReach; z <= kReach; z++) {
          if (along * along + y * y + z * z <= kNearSquare) near.push_back({x, y, z});
        }
      }
    }
    return near;
  }();
  return offsets;
}

Buffer<float> stencil_weights() {
  Buffer<float> weights(Index{kStencilNodes} * kTileCells);
  for (int at = 0; at < weights.size(); at++) {
    const Site node = place_in(kStencilSides, at / kTileCells);
    const Site cell = place_in(kTileSides, at % kTileCells);
    double weight = 1;
    for (int axis = 0; axis < 3; axis++) {
      const int step = node[axis] - cell[axis] / 2;
      weight *= step >= 0 && step < 3 ? kWeights[cell[axis] % 2][step] : 0;
    }
    weights[at] = static_cast<float>(weight);
  }
  return weights;
}

Box near_node_box() { return {kReach + 3, kReach + 3, kReach + 3}; }

Buffer<float> near_tensors(const GreenKernel& on_cells, const Box& box, const GreenKernel& on_nodes) {
  const std::vector<Site>& offsets = near_offsets();
  Buffer<float> tensors(static_cast<Index>(offsets.size()) * kTileCells * 6 * kTileCells);
  constexpr Index kCells = 2 * kReach + 2;
  const Box near_box{std::min(box[0], kCells), std::min(box[1], kCells), std::min(box[2], kCells)};
  for (int entry = 0; entry < 6; entry++) {
    const RealEntry exact(on_cells, near_box, kEntries[entry]);
    const std::vector<double> coarse = through_nodes({on_nodes, near_node_box(), kEntries[entry]});
    for (Index source = 0; source < static_cast<Index>(offsets.size()) * kTileCells; source++) {
      Site from = place_in(kTileSides, static_cast<int>(source % kTileCells));
      for (int axis = 0; axis < 3; axis++)
        from[axis] += kTileSides[axis] * offsets[source / kTileCells][axis];
      for (int cell = 0; cell < kTileCells; cell++) {
        const Site to = place_in(kTileSides, cell);
        if (node_square(to, from) > kNearSquare) continue;
        const int pairs =
            (pair_of(to[0], from[0]) * kPairs + pair_of(to[1], from[1])) * kPairs + pair_of(to[2], from[2]);
        tensors[(6 * source + entry) * kTileCells + cell] =
            static_cast<float>(exact({to[0] - from[0], to[1] - from[1], to[2] - from[2]}) - coarse[pairs]);
      }
    }
  }
  return tensors;
}

}  // namespace wavescatter
