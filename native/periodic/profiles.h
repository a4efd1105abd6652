#pragma once

// What one diffraction order adds to a lattice sum, before its phase and the division by the cell's area.

#include <optional>

#include "periodic/repeat.h"

namespace wavescatter::periodic {

struct Order {
  double x;
  double y;
  double square() const { return x * x + y * y; }
};

// Orders that have fallen by exp(−this) are left out.
constexpr double kMostExponent = 34;

// Terms of Ewald's split are kept within this many 1/η of an image, and up to twice this many η in decay.
constexpr double kEwaldReach = 6.5;

// Of the scalar Green function. Those who pass room for it get it beside the tensor.
using Gradient = Vector;

// Of an array, at a height z ≥ 0.
Tensor ewald_order(Order q, double z, double kd, double eta, Gradient* gradient = nullptr);
Tensor filtered_order(Order q, double z, double kd);
// The static part of the smooth tensor, at a whole z. It has the period 2π in q.
Tensor static_order(Order q, double z);

// Of a chain, at (y, z) from its axis. Beyond `kChainSplit`/η the first is the whole sum and not a part.
constexpr double kChainSplit = 2;
Tensor ewald_chain_order(double q, double y, double z, double kd, double eta, Gradient* gradient = nullptr);
Tensor filtered_chain_order(double q, double y, double z, double kd);

// Of one dipole in free space.
Tensor point_tensor(double x, double y, double z, double kd);

// The part of the point tensor that Ewald's split sums over images. At 0 it lacks the singular G itself.
Tensor ewald_image(double x, double y, double z, double kd, double eta, Gradient* gradient = nullptr);

// The static tensor is known only at whole offsets. Weighting its orders with this window interpolates it for
// images that lie between them. Aliases sum to 1, so the sum is exact for a period of whole cells.
constexpr double kWindowReach = 1.5 * kPi;
double alias_window(double q);

// A half space below the lattice.
struct Substrate {
  // Relative to the host; none for a perfect conductor.
  std::optional<Complex> permittivity;
  // From its surface to the bottom of the lowest cells.
  double gap;

  // The strength of an electrostatic image.
  Complex image() const { return permittivity ? (*permittivity - 1.0) / (*permittivity + 1.0) : 1.0; }
};

// By way of the substrate, over a vertical path of length `path`. Its zx and zy are minus its xz and yz.
Tensor reflected_order(Order q, double path, double kd, const Substrate& substrate);

}  // namespace wavescatter::periodic
