#pragma once

#include <vector>

#include "scattering/mode_basis.h"
#include "scattering/response.h"
#include "scattering/sketch.h"

namespace wavescatter {

// What is kept of one composition's solutions, a column for each field of the basis.
struct Collected {
  // Their overlaps with the spherical waves.
  Matrix overlaps;
  std::vector<double> residual_squares;
  // Of outgoing waves only.
  std::vector<Losses> losses;
  // Of standing waves whose loss is summed over the cells.
  Block<double> unknowns;
  // A dropped field is its own residual.
  Sketch residuals;
  Effort effort;
};

// A composition's response to any incident field with spherical-wave coefficients a.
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

// Makes a composition's response to any incident field from its solutions for the fields of a basis.
class ModeAssembly {
 public:
  ModeAssembly(const Target& target, const ModeBasis& basis, bool with_forms, const Executor& executor);

  ModeAnswers from_outgoing(const Collected& collected) const;
  ModeAnswers from_standing(const Response& response, const Collected& collected) const;

 private:
  Matrix amounts_for(const Matrix& k) const;
  double mean_residual(double solved_square) const;
  Matrix within_parities(Matrix gram) const;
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
