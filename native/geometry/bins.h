#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "runtime/buffer.h"

namespace wavescatter {

struct Rectangle {
  std::array<double, 2> low;
  std::array<double, 2> high;

  bool holds(double u, double v) const { return u >= low[0] && u <= high[0] && v >= low[1] && v <= high[1]; }
};

// Finds the rectangles that hold a point of the plane.
class Bins {
 public:
  Bins() = default;
  explicit Bins(Buffer<Rectangle> rectangles);

  // Calls visit(number of the rectangle), in ascending order.
  template <typename Visit>
  void for_those_at(double u, double v, const Visit& visit) const {
    if (!bounds_.holds(u, v)) return;
    const Index bin = place(1, v) * side_ + place(0, u);
    for (Index at = starts_[bin]; at < starts_[bin + 1]; at++) {
      if (rectangles_[members_[at]].holds(u, v)) visit(members_[at]);
    }
  }

 private:
  Index place(int axis, double coordinate) const {
    return static_cast<Index>((coordinate - bounds_.low[axis]) * bins_per_length_[axis]);
  }

  Buffer<Rectangle> rectangles_;
  Rectangle bounds_{};
  Index side_ = 0;
  std::array<double, 2> bins_per_length_{};
  std::vector<Index> starts_;
  Buffer<int32_t> members_;
};

}  // namespace wavescatter
