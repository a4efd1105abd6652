#include "geometry/bins.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/control.h"

namespace wavescatter {

Bins::Bins(Buffer<Rectangle> rectangles) : rectangles_(std::move(rectangles)), bounds_(rectangles_[0]) {
  const Index count = rectangles_.size();
  std::array<double, 2> sides{};
  double areas = 0;
  for (Index i = 0; i < count; i++) {
    const auto& [low, high] = rectangles_[i];
    for (int axis = 0; axis < 2; axis++) {
      bounds_.low[axis] = std::min(bounds_.low[axis], low[axis]);
      bounds_.high[axis] = std::max(bounds_.high[axis], high[axis]);
      sides[axis] += high[axis] - low[axis];
    }
    areas += (high[0] - low[0]) * (high[1] - low[1]);
  }
  const std::array extent{bounds_.high[0] - bounds_.low[0], bounds_.high[1] - bounds_.low[1]};
  require(areas > 0 && std::isfinite(areas * extent[0] * extent[1]), "a surface must have a size");
  constexpr double kRectanglesPerBin = 8;
  // Long slivers lie in many bins each, so they get coarser ones.
  const double most_entries = 16 * static_cast<double>(count) + 1e4;
  const double side = std::min({std::sqrt(static_cast<double>(count) / kRectanglesPerBin),
                                std::sqrt(most_entries * extent[0] * extent[1] / areas),
                                most_entries / (sides[0] / extent[0] + sides[1] / extent[1])});
  side_ = std::max<Index>(1, static_cast<Index>(std::ceil(side)));
  for (int axis = 0; axis < 2; axis++)
    bins_per_length_[axis] = static_cast<double>(side_) * (1 - 1e-9) / extent[axis];

  const auto for_entries = [&](const auto& visit) {
    for (Index i = count - 1; i >= 0; i--) {
      const auto& [low, high] = rectangles_[i];
      const std::array first{place(0, low[0]), place(1, low[1])};
      const std::array last{place(0, high[0]), place(1, high[1])};
      for (Index row = first[1]; row <= last[1]; row++) {
        for (Index column = first[0]; column <= last[0]; column++) visit(i, starts_[row * side_ + column]);
      }
    }
  };
  starts_.resize(side_ * side_ + 1);
  for_entries([](Index /*rectangle*/, Index& entries) { entries++; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  members_ = Buffer<int32_t>(starts_.back(), Content::kArbitrary);
  for_entries([&](Index rectangle, Index& end) { members_[--end] = static_cast<int32_t>(rectangle); });
}

}  // namespace wavescatter
