#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "dense/lu.h"
#include "dipoles/scalars.h"
#include "runtime/control.h"

namespace wavescatter::dipoles {

// Dipoles at `positions`, each with a moment of `width` components, 3 or 6.
struct Sources {
  std::vector<double> positions;
  std::vector<Complex> moments;
  int width;
};

// Fields ordered [point][component], and their derivatives ordered [point][axis][component].
struct Samples {
  std::vector<Complex> field;
  std::vector<Complex> gradient;
  // A point that lies on a source, and that source.
  std::optional<std::pair<size_t, size_t>> contact;
};

// kRegular keeps only what carries power, momentum and angular momentum to infinity. It is finite at the
// source, and sums of it are free of the huge near-field terms that would otherwise have to cancel.
enum class Waves { kOutgoing, kRegular };

struct FieldRequest {
  int width;
  Waves waves;
  bool gradient;
  // Gives the field of each source by itself, one after another, in place of their sum.
  bool separate;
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
