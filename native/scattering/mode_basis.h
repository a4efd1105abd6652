#pragma once

#include "lattice/far_field.h"
#include "scattering/target.h"

namespace wavescatter {

// The incident fields that are worth a solve.
//
// Spherical waves are taken in real combinations, which the bilinear recurrences like best, and rotated so
// that they are orthogonal on the particle. Every plane wave is made of them with coefficients of equal mean
// size, so all need the same absolute residual: weak ones converge in a few steps, and the weakest need none.
struct ModeBasis {
  // Columns of a unitary matrix: the spherical-wave coefficients of each field. Those that are kept come
  // first. Both they and the rest are grouped by parity, and strongest first within it.
  Matrix fields;
  std::vector<Parity> parities;
  int kept;
  // Of each field from `kept` on, whose residual is the field itself.
  std::vector<double> dropped_squares;
  double target_norm;
};

// For a residual of `tolerance`, as the rms over all plane waves of the relative residual.
ModeBasis mode_basis(const Target& target, const FarField& far_field, double tolerance, int most_workers,
                     Executor& executor);

// Below this tolerance the Gram matrix no longer resolves the fields that matter, so all are solved as they
// are.
constexpr double kTightestForRotation = 2e-7;

// Fills the columns with the fields from `first` on, which must have one parity.
void sample_fields(const ModeBasis& basis, int first, const FarField& far_field, Columns<double> fields,
                   Executor& executor);

// The mean of |coefficient|² of any mode over plane waves of unit amplitude.
constexpr double kMeanSquareCoefficient = 6.283185307179586;

}  // namespace wavescatter
