#pragma once

// The special functions of the lattice sums.

#include <vector>

#include "runtime/scalars.h"

namespace wavescatter::periodic {

// exp(t²)·erfc(t), for Re t ≥ 0.
Complex scaled_erfc(Complex t);

// exp(t)·E₁(t). On the negative axis the sign of the zero in Im t chooses the side of the cut.
Complex scaled_e1(Complex t);

// K₀ and K₁, on the positive real axis or the negative imaginary one.
std::pair<Complex, Complex> modified_bessels(Complex t);

struct Node {
  double place;
  double weight;
};

// Appends a Gauss rule for a function that oscillates no faster than exp(i·frequency·x), and whose nearest
// singularity is `distance` from `from`. `to` may be below `from`.
void add_graded_nodes(std::vector<Node>& nodes, double from, double to, double distance, double frequency);

}  // namespace wavescatter::periodic
