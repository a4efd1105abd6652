#pragma once

#include <vector>

#include "dense/matrix.h"
#include "lattice/lattice.h"

namespace wavescatter {

constexpr double kPi = 3.14159265358979323846;

// G(R) = isotropic·I + radial·RRᵀ, in units of the cell.
struct GreenEntry {
  Complex isotropic;
  Complex radial;
};

// The entry for each squared distance in `box`; the one at 0 is zero. `filtered` removes the spatial
// frequencies that the lattice cannot hold (the filtered coupled dipoles of Piller and Martin), and needs kd
// < π.
std::vector<GreenEntry> green_table(const Box& box, double kd, bool filtered, const Executor& executor);

}  // namespace wavescatter
