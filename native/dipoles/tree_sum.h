#pragma once

// E and H at many points, ordered [point][component]. Lengths are in units of 1/k. Small jobs are summed
// term by term. In large ones, what is smooth is interpolated, to about 1e-5 of the field.

#include <functional>

#include "green/sommerfeld.h"
#include "layout/dipole_sums.h"

namespace wavescatter::dipoles {

// Of electric dipoles in the host. A point on a dipole gets its radiation reaction.
std::vector<Complex> direct_field(const Sources& sources, const std::vector<double>& points,
                                  Control& control);

// The errors of a rough field are some hundred times larger, but they cancel in a sum over the points.
enum class Detail : uint8_t { kFine, kRough };

// What a substrate in z < 0 adds above it, and the whole field within it. The dipoles lie above it.
std::vector<Complex> substrate_field(Permittivity permittivity, const Sources& sources,
                                     const std::vector<double>& points, Detail detail, Control& control);

// The wave exp(iK·r) times six components.
struct PlaneWave {
  double x;
  double y;
  Complex z;
  std::array<Complex, 6> field;
};

std::vector<Complex> plane_wave_field(const std::vector<PlaneWave>& waves, const std::vector<double>& points,
                                      Control& control);

}  // namespace wavescatter::dipoles
