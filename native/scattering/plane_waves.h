#pragma once

#include <vector>

#include "lattice/far_field.h"
#include "scattering/target.h"

namespace wavescatter {

struct PlaneWave {
  std::array<double, 3> direction;
  std::array<Complex, 3> field;
};

struct PlaneWaveJob {
  std::vector<PlaneWave> waves;
  // One list of fillings for all waves or, where the polarizability depends on the wave, one for each run of
  // one or two waves.
  std::vector<std::vector<Filling>> fillings;
  AngularTables angular;
  double tolerance;
  Schedule schedule;
  bool keep_moments;
};

// For one filling, wave after wave.
struct PlaneWaveAnswers {
  // Coefficients of the outgoing spherical waves.
  Matrix outgoing;
  std::vector<Losses> losses;
  std::vector<double> residuals;
  // x, y, z of each site in the caller's order.
  std::vector<Complex> moments;
  Effort effort;
};

std::vector<PlaneWaveAnswers> scatter_plane_waves(const Target& target, const PlaneWaveJob& job,
                                                  Executor& executor);

// Products add up over blocks; iterations are those of the slowest.
void add_effort(Effort& total, const Effort& block);

}  // namespace wavescatter
