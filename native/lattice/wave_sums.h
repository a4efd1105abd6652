#pragma once

#include <array>
#include <vector>

#include "layout/lattice.h"
#include "runtime/executor.h"

namespace wavescatter {

// In radians per cell. An evanescent wave has a complex z.
struct WaveVector {
  double x;
  double y;
  Complex z;
};

// Waves exp(iK·(site − origin)) on the sites of a box. Neighbours in the list that have one z share their
// work.
struct LatticeWaves {
  std::vector<Site> sites;
  Box box;
  std::array<double, 3> origin;
  std::vector<WaveVector> vectors;
};

// For each wave, its sum against the moments. Both have x, y, z in turn.
std::vector<Complex> sum_over_sites(const LatticeWaves& waves, const std::vector<Complex>& moments,
                                    const Executor& executor);

// The transpose: at each site, the sum of the waves with these amplitudes.
std::vector<Complex> sum_over_waves(const LatticeWaves& waves, const std::vector<Complex>& amplitudes,
                                    const Executor& executor);

}  // namespace wavescatter
