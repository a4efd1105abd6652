#pragma once

#include <vector>

#include "layout/lattice.h"
#include "runtime/executor.h"

namespace wavescatter::dipoles {

// The force on each electric dipole of a lattice from all the others. `kd` is the side of a cell, and both
// arrays are in the caller's order of sites.
std::vector<double> mutual_forces(const Lattice& lattice, double kd, const std::vector<Complex>& moments,
                                  Executor& executor);

}  // namespace wavescatter::dipoles
