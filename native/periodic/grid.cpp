#include "periodic/grid.h"

#include "runtime/control.h"

namespace wavescatter::periodic {
namespace {

// The first length with no prime factor above 7 that keeps the offsets of both signs apart.
Index padded_length(Index cells) {
  if (cells == 1) return 1;
  for (Index length = 2 * cells;; length += 2) {
    Index rest = length;
    for (const Index prime : {2, 3, 5, 7}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

bool is_whole(double cells) { return cells == std::round(cells); }

}  // namespace

Grid::Grid(const Box& box, const Repeat& repeat, bool may_wrap)
    : lengths{padded_length(box[0]), padded_length(box[1]), padded_length(box[2])}, wraps{} {
  const auto wrap = [&](int axis, double period, bool is_allowed) {
    wraps[axis] =
        is_allowed && period > 0 && is_whole(period) && period <= static_cast<double>(lengths[axis]);
    if (wraps[axis]) lengths[axis] = static_cast<Index>(period);
  };
  wrap(0, repeat.along_x, may_wrap);
  wrap(1, repeat.along_y, may_wrap && (repeat.shift == 0 || (wraps[0] && is_whole(repeat.shift))));
}

std::vector<double> Grid::offsets(int axis) const {
  std::vector<double> all(lengths[axis]);
  for (Index i = 0; i < lengths[axis]; i++)
    all[i] = static_cast<double>(wraps[axis] || 2 * i <= lengths[axis] ? i : i - lengths[axis]);
  return all;
}

Transforms::Transforms(Index length, Index count, Index stride, Index distance) {
  const Buffer<fftw_complex> model(length * stride + count * distance, Content::kArbitrary);
  const fftw_iodim64 line{length, stride, stride};
  const fftw_iodim64 many{count, distance, distance};
  const std::scoped_lock lock(LineSet::planner_mutex());
  for (const int way : {0, 1}) {
    plans_[way] = fftw_plan_guru64_dft(1, &line, 1, &many, model.data(), model.data(),
                                       way == 0 ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    require(plans_[way] != nullptr, "FFTW could not plan a transform");
  }
}

Transforms::~Transforms() {
  const std::scoped_lock lock(LineSet::planner_mutex());
  for (fftw_plan plan : plans_) fftw_destroy_plan(plan);
}

PlaneTransform::PlaneTransform(const Grid& grid, double shift, Index rows)
    : along_x_(grid.lengths[0], rows, 1, grid.lengths[0]),
      along_y_(grid.lengths[1], grid.lengths[0], grid.lengths[0], 1) {
  if (!grid.wraps[1] || shift == 0) return;
  for (Index row = 0; row < rows; row++) {
    for (Index m = 0; m < grid.lengths[0]; m++)
      twiddles_.push_back(
          phasor(2 * kPi * shift * static_cast<double>(m * row) / static_cast<double>(grid.plane())));
  }
}

void PlaneTransform::forward(Complex* plane) const {
  along_x_.forward(plane);
  for (size_t at = 0; at < twiddles_.size(); at++) plane[at] = times(plane[at], twiddles_[at]);
  along_y_.forward(plane);
}

void PlaneTransform::backward(Complex* plane) const {
  along_y_.backward(plane);
  for (size_t at = 0; at < twiddles_.size(); at++) plane[at] = times(plane[at], std::conj(twiddles_[at]));
  along_x_.backward(plane);
}

}  // namespace wavescatter::periodic
