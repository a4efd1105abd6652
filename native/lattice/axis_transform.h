#pragma once

#include <optional>

#include "dense/matrix.h"
#include "layout/line_plan.h"
#include "runtime/buffer.h"
#include "runtime/line_set.h"

namespace wavescatter {

// Cosines or sines by the product's frequency, in its own order, and by offset. With `both_signs` each offset
// but 0 stands for its negative too.
RealMatrix waves_of(const LinePlan& plan, Index offsets, bool sines, bool both_signs);

// The lines of a plane, each of which is even or odd in its offset.
struct PlaneLines {
  Index count;
  Index offsets;
  bool odd;
  // Whether they lie side by side, a whole number of vectors of them. Otherwise each is contiguous.
  bool side_by_side;
};

// Transforms the lines of a plane to the product's frequencies. A short axis is a matrix product, and a long
// one an FFT. Each thread of a team, known by its rank, may use it at once.
template <typename T>
class AxisTransform {
 public:
  AxisTransform(const LinePlan& plan, PlaneLines lines, int threads);

  // The rows of `out` are `pitch` apart, and are written in whole vectors.
  void apply(int rank, const T* in, T* out, Index pitch) const;

 private:
  void by_matrix(const T* in, T* out, Index pitch) const;
  void by_fftw(const LineSet& set, double* own, const T* in, T* out, Index pitch) const;

  const LinePlan& plan_;
  PlaneLines lines_;
  Buffer<T> waves_;
  Index own_pitch_ = 0;
  Buffer<double> own_lines_;
  std::optional<LineSet> set_;
};

}  // namespace wavescatter
