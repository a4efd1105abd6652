#pragma once

#include <vector>

#include "scattering/mode_basis.h"
#include "scattering/modes.h"
#include "scattering/sketch.h"

namespace wavescatter {

// What is kept of one filling's solutions, a column for each field of the basis.
struct Collected {
  // Their overlaps with the spherical waves.
  Matrix overlaps;
  std::vector<double> residual_squares;
  // Of outgoing waves only.
  std::vector<Losses> losses;
  Block<double> moments;
  // A dropped field is its own residual.
  Sketch residuals;
  Effort effort;
};

// Makes a filling's response to any incident field from its solutions for the fields of a basis.
class ModeAssembly {
 public:
  ModeAssembly(const Target& target, const ModeBasis& basis, bool with_forms, const Executor& executor);

  ModeAnswers from_outgoing(const Collected& collected) const;
  ModeAnswers from_standing(const Filling& filling, const Collected& collected) const;

 private:
  Matrix amounts_for(const Matrix& k) const;
  double mean_residual(double solved_square) const;
  Matrix summed_loss(const Filling& filling, int measure, Columns<double> moments) const;
  Matrix residual_form(const Sketch& residuals, const Matrix& amounts, const Matrix& radiated) const;
  void add_loss(ModeAnswers& answers, int measure, const Matrix& loss, const Matrix& amounts) const;
  Matrix times(const Matrix& a, const Matrix& b) const { return multiply(a, b, executor_); }

  const Target& target_;
  const ModeBasis& basis_;
  bool with_forms_;
  const Executor& executor_;
  Matrix to_basis_;
};

}  // namespace wavescatter
