#pragma once

#include <vector>

#include "lattice/far_field.h"
#include "scattering/target.h"

namespace wavescatter {

struct ModeJob {
  std::vector<Filling> fillings;
  AngularTables angular;
  // The rms over all plane waves of the relative residual.
  double tolerance;
  Schedule schedule;
  // Outgoing waves are the answer as they are, and only they can be preconditioned.
  Waves waves;
  // Whether single incident waves will be asked about, which takes standing waves.
  bool with_forms;
  // Whether the losses of standing waves are summed over their moments, which are then all held in memory.
  // Otherwise they follow from the reactance, and the second is known only if it is the same multiple of the
  // first in every cell.
  bool keep_moments;
};

// A filling's response to any incident field with spherical-wave coefficients a.
struct ModeAnswers {
  // Outgoing coefficients are t_matrix·a.
  Matrix t_matrix;
  // Means over all plane waves; the residual's is an upper bound.
  Losses losses{};
  double residual = 0;
  // How much stronger standing waves are than outgoing ones. The relative error of the losses grows with it.
  double resonance = 0;
  // Matrices H such that aᴴHa is each loss, and the square of the relative residual; see Sketch.
  std::vector<Matrix> forms;
  Effort effort;
};

std::vector<ModeAnswers> scatter_modes(const Target& target, const ModeJob& job, Executor& executor);

}  // namespace wavescatter
