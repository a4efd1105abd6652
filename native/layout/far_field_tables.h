#pragma once

#include <vector>

#include "layout/lattice.h"
#include "runtime/buffer.h"

namespace wavescatter {

// Phases exp(−ik n·r) for directions n on rings around z. The sum over a lattice separates: along each z line
// once per ring, then over the lines of an x plane and over the planes once per direction.
//
// All tables hold packs: `lanes` real parts, then `lanes` imaginary parts. A set of amplitudes is laid out as
// [ring][azimuth pack][component].
struct FarFieldTables {
  const Lattice& lattice;
  int lanes;
  Index rings;
  Index ring_packs;
  Index azimuth_packs;
  // Sites are in z lines, and lines in x planes; each list ends with the total.
  std::vector<Index> line_starts;
  std::vector<Index> plane_starts;
  Buffer<double> z_phases;  // [ring pack][z]
  Buffer<double> y_phases;  // [ring][azimuth pack][y]
  Buffer<double> x_phases;  // [x][ring][azimuth pack]

  Index amplitude_size() const { return rings * azimuth_packs * 6 * lanes; }
  // The sums of a plane's lines towards every ring, and the amplitudes of one ring.
  Index scratch_size() const { return (lattice.box()[1] * ring_packs + azimuth_packs) * 6 * lanes; }
};

}  // namespace wavescatter
