#pragma once

#include "dipoles/lattice_sources.h"

namespace wavescatter::dipoles {

// What the dipoles' own waves carry away: for each circle of directions with the given cos θ, the means over
// `azimuths` directions of |F|², of n|F|² and of F†JF, where F is the far amplitude and J the angular
// momentum operator. That makes seven numbers a circle. One circle costs a single pass over the dipoles.
std::vector<double> lattice_outflow(const LatticeSources& sources, const std::vector<double>& cosines,
                                    int azimuths, Control& control);

}  // namespace wavescatter::dipoles
