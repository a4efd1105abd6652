#pragma once

#include "krylov/solve.h"
#include "scattering/composition.h"
#include "scattering/target.h"

namespace wavescatter {

// The equations (1/α − G)·P = E of one composition on a target, as they are iterated: P = U·y, and both sides
// multiplied by U, which keeps them symmetric. With one polarizability throughout U is the root of each
// cell's share. Otherwise it is the root of the equations' inverse diagonal, which is also a Jacobi
// preconditioner.
class Response {
 public:
  // `bulk_interaction` is G′ of the composition's bulk inverse, if it has one.
  Response(const Target& target, Composition composition, std::shared_ptr<const Interaction> bulk_interaction,
           const Executor& executor);

  static std::shared_ptr<const Interaction> bulk_interaction_for(const Target& target,
                                                                 const Composition& composition,
                                                                 const SolverSettings& settings,
                                                                 const Executor& executor);

  const Composition& composition() const { return composition_; }

  // The shift of Target::shifted_part, where the equations have that form and no preconditioner.
  std::optional<Complex> shareable_shift() const { return bulk_interaction_ ? std::nullopt : shift_; }

  std::unique_ptr<Operator> matrix(Radiation radiation, Parity parity) const;
  // Null if there is none.
  std::unique_ptr<Operator> preconditioner(Parity parity) const;

  bool is_scaled() const { return !shift_ || target_.cells().has_cuts(); }
  // Turns fields into right-hand sides, and unknowns y into moments.
  void scale(Columns<double> columns, const Executor& executor) const;
  // Makes the norm of a residual that of the field in the material; empty if it already is.
  const std::vector<double>& residual_weights() const { return residual_weights_; }

  // Of one column of unknowns.
  Losses losses(Columns<double> unknowns, const Executor& executor) const;
  // H such that zᴴHz is one loss of unknowns·z.
  Matrix loss_form(int measure, Columns<double> unknowns, const Executor& executor) const;

 private:
  struct CellEquation;
  Buffer<CellEquation> tensor_cells(const Executor& executor) const;
  void build_scaled(const Buffer<CellEquation>& tensors, const Executor& executor);
  void build_preconditioner(const Buffer<CellEquation>& tensors, const Executor& executor);
  bool is_tensor(Index site) const;
  Complex root(Index site, int axis, const Buffer<CellEquation>& tensors) const;

  const Target& target_;
  Composition composition_;
  std::shared_ptr<const Interaction> bulk_interaction_;
  std::optional<Complex> shift_;
  // U of whole cells, by constituent.
  std::vector<Complex> whole_roots_;
  CellMatrices roots_;
  CellMatrices local_;
  CellMatrices outer_;
  std::array<CellMatrices, kLossMeasures> loss_weights_;
  CellMatrices bulk_local_;
  CellMatrices bulk_outer_;
  std::vector<double> residual_weights_;
};

}  // namespace wavescatter
