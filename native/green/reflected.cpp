#include "green/reflected.h"

#include <cmath>
#include <map>

#include "green/radial.h"

namespace wavescatter {
namespace {

// `along` is (cos ψ, sin ψ), or 0 on the axis.
Complex component(const ReflectedEntry& entry, int row, int column, const std::array<double, 2>& along) {
  if (column == 2) return row == 2 ? entry.d : entry.c * along[row];
  if (row != column) return entry.b * (2 * along[0] * along[1]);
  return entry.a + entry.b * (along[row] * along[row] - along[1 - row] * along[1 - row]);
}

}  // namespace

ReflectedKernel::ReflectedKernel(const Box& box, const CellSides& sides, double kd,
                                 const Substrate& substrate, const Executor& executor)
    : box_(box), sides_(sides), substrate_(substrate) {
  std::map<double, size_t> known;
  for (Index y = 0; y < box[1]; y++) {
    for (Index x = 0; x < box[0]; x++) {
      const double square =
          std::pow(static_cast<double>(x) * sides[0], 2) + std::pow(static_cast<double>(y) * sides[1], 2);
      const auto [place, is_new] = known.emplace(square, distances_.size());
      if (is_new) distances_.push_back(std::sqrt(square));
      distance_of_.push_back(place->second);
    }
  }
  std::vector<double> heights;
  for (Index sum = 1; sum < 2 * box[2]; sum++)
    heights.push_back(static_cast<double>(sum) * sides[2] + 2 * substrate.gap);
  table_ = sommerfeld_table(substrate.permittivity, kd, distances_, heights, executor);
  if (substrate.image_kernel == nullptr) return;
  require(substrate.gap == std::floor(substrate.gap) && sides == CellSides{1, 1, 1},
          "the image of a kernel needs a plane on the faces of cubes");
  const Box with_image{box[0], box[1], 2 * (box[2] + std::lround(substrate.gap))};
  image_ = substrate.image_kernel(with_image, {kd, 0}, executor);
  point_ = point_kernel(with_image, {kd, 0}, executor);
}

void ReflectedKernel::fill(const KernelPlane& plane, double* values) const {
  const Index layers = 2 * box_[2] - 1;
  for (Index at = 0; at < plane.cells[0] * plane.cells[1]; at++) {
    std::array<Index, 2> offset{};
    offset[plane.axes[0]] = at % plane.cells[0];
    offset[plane.axes[1]] = at / plane.cells[0];
    const size_t place = distance_of_[offset[1] * box_[0] + offset[0]];
    const double inverse = distances_[place] > 0 ? 1 / distances_[place] : 0;
    const Complex value = component(table_[place * layers + plane.level], plane.row, plane.column,
                                    {static_cast<double>(offset[0]) * sides_[0] * inverse,
                                     static_cast<double>(offset[1]) * sides_[1] * inverse});
    values[at] = plane.imaginary ? value.imag() : value.real();
  }
  if (image_) add_image_correction(plane, values);
}

// The two kernels radiate alike, so their difference is real.
void ReflectedKernel::add_image_correction(const KernelPlane& plane, double* values) const {
  const Permittivity& epsilon = substrate_.permittivity;
  const Complex strength = epsilon ? (*epsilon - 1.0) / (*epsilon + 1.0) : 1.0;
  const double factor = (plane.column == 2 ? 1 : -1) * (plane.imaginary ? strength.imag() : strength.real());
  if (factor == 0) return;
  KernelPlane mirrored = plane;
  mirrored.imaginary = false;
  mirrored.level += 1 + 2 * std::lround(substrate_.gap);
  std::vector<double> own(plane.cells[0] * plane.cells[1]);
  std::vector<double> point(own.size());
  image_->fill(mirrored, own.data());
  point_->fill(mirrored, point.data());
  for (size_t at = 0; at < own.size(); at++) values[at] += factor * (own[at] - point[at]);
}

}  // namespace wavescatter
