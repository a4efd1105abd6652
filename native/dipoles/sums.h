#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "dense/lu.h"
#include "layout/dipole_sums.h"
#include "runtime/control.h"

namespace wavescatter::dipoles {

// Fields ordered [point][component], and their derivatives ordered [point][axis][component].
struct Samples {
  std::vector<Complex> field;
  std::vector<Complex> gradient;
  // A point that lies on a source, and that source.
  std::optional<std::pair<size_t, size_t>> contact;
};

// I - Gα, for `tensors` ordered [dipole][row][column].
dense::SquareMatrix assemble(const std::vector<double>& positions, const std::vector<Complex>& tensors,
                             int width, Control& control);

Samples sum_fields(const Sources& sources, const std::vector<double>& points, const FieldRequest& request,
                   Control& control);

// Σ [p - n(n·p) - n×m] exp(-i n·r) for each unit vector n.
std::vector<Complex> far_amplitudes(const Sources& sources, const std::vector<double>& directions,
                                    Control& control);

}  // namespace wavescatter::dipoles
