#pragma once

#include <vector>

#include "dipoles/sums.h"

namespace wavescatter::dipoles {

// Plane waves on cones about +z. On each cone, each of the six field components is a Fourier series in the
// azimuth φ of the wave vector.
struct Spectrum {
  // The half-angle of each cone.
  std::vector<double> angles;
  // [cone][component][l + order]: the coefficient of exp(ilφ), times the cone's weight in the integral.
  std::vector<Complex> harmonics;
  int order;
};

// The mean over φ, summed over the cones, with its gradient. Runs of points along z share their work.
Samples sum_spectrum(const Spectrum& spectrum, const std::vector<double>& points, Control& control);

}  // namespace wavescatter::dipoles
