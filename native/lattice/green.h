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

struct GreenWave {
  double kd;
  // The tensor is multiplied by exp(−decay·R).
  double decay;
  // Removes the spatial frequencies that the lattice cannot hold (the filtered coupled dipoles of Piller and
  // Martin), and needs kd < π.
  bool filtered;
};

// The entry for each squared distance in `box`; the one at 0 is zero.
std::vector<GreenEntry> green_table(const Box& box, GreenWave wave, const Executor& executor);

}  // namespace wavescatter
