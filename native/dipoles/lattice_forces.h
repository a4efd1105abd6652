#pragma once

#include "dipoles/lattice_sources.h"

namespace wavescatter::dipoles {

// The force on each dipole from all the others, by FFT convolution with the gradient of the Green tensor.
// It takes five complex grids of about twice the box on each axis.
std::vector<double> mutual_forces(const LatticeSources& sources, Control& control);

}  // namespace wavescatter::dipoles
