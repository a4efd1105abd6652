#pragma once

// What all Sommerfeld integrals share. They run over s, the lateral wavenumber in units of k, along
// 0 → b(1 − i) → ∞ − ib. That passes below the branch points and the plasmon pole, and principal roots are
// right all along.

#include <array>
#include <cmath>

#include "green/sommerfeld.h"

namespace wavescatter {

// The branch points and the pole.
std::vector<Complex> singular_points(Permittivity permittivity);

// What a path must serve, in units of 1/k.
struct PathReach {
  double distance;
  // The least length that the waves cross in the host, and the most that they cross in all.
  double lowest;
  double highest;
  // The least that they cross in the substrate, if they enter it.
  std::optional<double> depth;
  // It ends where the waves have decayed by this exponent, or else at this real part.
  double decayed;
  double end;
};

struct PathNode {
  Complex s;
  Complex weight;
};

std::vector<PathNode> sommerfeld_path(Permittivity permittivity, const PathReach& reach);

// The wavenumber across the plane in the substrate, and the reflection of s and p waves.
struct Fresnel {
  Complex v;
  Complex rs;
  Complex rp;
};

// `w` is that wavenumber in the host.
Fresnel fresnel(Complex permittivity, Complex s, Complex w);

// J₀, J₁ and J₂ near the positive real axis, to 1e-12.
std::array<Complex, 3> bessels(Complex z);

}  // namespace wavescatter
