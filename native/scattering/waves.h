#pragma once

#include <optional>
#include <vector>

#include "lattice/far_field.h"
#include "scattering/blocks.h"
#include "scattering/excitation.h"

namespace wavescatter {

// What is reported besides the losses and the residual.
struct Observation {
  // The outgoing spherical waves of free space, up to the order of these tables.
  std::optional<AngularRule> outgoing;
  bool moments;
};

struct WaveJob {
  std::shared_ptr<const Excitation> light;
  // One list of compositions for all fields or, where the polarizability depends on the wave, one for each of
  // equal groups of consecutive fields. A bulk inverse is that of the first list.
  std::vector<std::vector<Composition>> compositions;
  Observation observed;
  double tolerance;
  Schedule schedule;
};

// For one composition, field after field.
struct WaveAnswers {
  Matrix outgoing;
  std::vector<Losses> losses;
  std::vector<double> residuals;
  // x, y, z of each site in the caller's order.
  std::vector<Complex> moments;
  Effort effort;
};

// Solves each incident field as it is.
std::vector<WaveAnswers> scatter_waves(const Target& target, const WaveJob& job, Executor& executor);

}  // namespace wavescatter
