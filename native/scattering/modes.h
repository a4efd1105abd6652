#pragma once

#include <mutex>
#include <vector>

#include "scattering/blocks.h"
#include "scattering/mode_assembly.h"

namespace wavescatter {

struct ModeJob {
  std::vector<Composition> compositions;
  AngularRule angular;
  // The rms over all plane waves of the relative residual.
  double tolerance;
  Schedule schedule;
  // Outgoing waves are the answer as they are, and only they can be preconditioned.
  Radiation radiation;
  // Whether single incident waves will be asked about, which takes standing waves.
  bool with_forms;
  // Whether the losses of standing waves are summed over their moments, which are then all held in memory.
  // Otherwise they follow from the reactance, and the second is known only if it is the same multiple of the
  // first in every cell.
  bool keep_moments;
};

// Solves the spherical waves of a job, in ranges of fields that may be stored and taken up by another
// process. Ranges that do not overlap may be solved at the same time.
class ModeSolver {
 public:
  ModeSolver(std::shared_ptr<const Target> target, ModeJob job, Executor& executor);

  int field_count() const { return basis_.kept; }

  // With `stores`, returns what `restore` needs in its place.
  std::vector<double> solve(int first, int count, bool stores, Executor& executor);
  // False if the numbers belong to other fields, as they may where another processor chose the basis.
  bool restore(int first, int count, const std::vector<double>& stored);

  // Once every field is solved or restored.
  std::vector<ModeAnswers> finish(Executor& executor);

 private:
  template <typename Visit>
  void for_stored_parts(int field, const Visit& visit);
  void for_blocks(int first, int count, Executor& executor,
                  const std::function<void(int first, Columns<double> fields, const BlockTask&)>& run) const;

  std::shared_ptr<const Target> target_;
  ModeJob job_;
  FarField far_field_;
  ModeBasis basis_;
  std::vector<Response> responses_;
  std::vector<Collected> collected_;
  std::mutex effort_mutex_;
};

}  // namespace wavescatter
