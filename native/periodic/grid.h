#pragma once

#include <vector>

#include "layout/lattice.h"
#include "periodic/repeat.h"
#include "runtime/line_set.h"

namespace wavescatter::periodic {

// The lengths of the transforms. An axis that wraps has just the length of the period, and any other is
// padded.
struct Grid {
  Box lengths;
  std::array<bool, 2> wraps;

  // `may_wrap` is false for a tensor that is not periodic at every offset.
  Grid(const Box& box, const Repeat& repeat, bool may_wrap);

  Index plane() const { return lengths[0] * lengths[1]; }
  // The offset that each place along x or y stands for.
  std::vector<double> offsets(int axis) const;
};

// Complex transforms of `count` lines, in place, of any array that is laid out as the plan says.
class Transforms {
 public:
  Transforms(Index length, Index count, Index stride, Index distance);
  ~Transforms();
  Transforms(const Transforms&) = delete;
  Transforms& operator=(const Transforms&) = delete;

  void forward(Complex* lines) const { run(plans_[0], lines); }
  void backward(Complex* lines) const { run(plans_[1], lines); }

 private:
  static void run(fftw_plan plan, Complex* lines) {
    auto* data = reinterpret_cast<fftw_complex*>(lines);
    fftw_execute_dft(plan, data, data);
  }

  std::array<fftw_plan, 2> plans_{};
};

// The transform of a plane of the grid, of which only the first `rows` hold anything or are wanted.
class PlaneTransform {
 public:
  PlaneTransform(const Grid& grid, double shift, Index rows);

  void forward(Complex* plane) const;
  void backward(Complex* plane) const;

 private:
  Transforms along_x_;
  Transforms along_y_;
  // These make the columns periodic where the rows are shifted.
  std::vector<Complex> twiddles_;
};

}  // namespace wavescatter::periodic
