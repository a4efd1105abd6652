#pragma once

#include <memory>

#include "lattice/interaction.h"
#include "scattering/cells.h"
#include "scattering/coupling.h"

namespace wavescatter {

// A lattice at one wavelength, ready for any materials and incident fields. All lengths are in cells.
class Target {
 public:
  // `own_field` is the diagonal of the interaction.
  Target(Lattice lattice, Cells cells, double kd, std::unique_ptr<Interaction> interaction, Complex own_field,
         const Executor& executor, const std::array<double, 3>& sides = {1, 1, 1});

  const Lattice& lattice() const { return lattice_; }
  const Cells& cells() const { return cells_; }
  double kd() const { return kd_; }
  // The phase across a cell along each axis, which differs from kd if the cells are not cubes.
  const std::array<double, 3>& phases() const { return phases_; }
  const Interaction& interaction() const { return *interaction_; }
  Complex own_field() const { return own_field_; }

  // Turns the overlaps of moments with regular spherical waves into coefficients of outgoing ones.
  Complex radiation() const { return {0, 4 * kPi * kd_ * kd_ * kd_}; }

  // With one polarizability α throughout, the equations are (1/α − A)·y = √f·E, and the moments √f·y, where f
  // is each cell's share of material. This is A: the interaction itself, unless there are cut cells.
  std::unique_ptr<Operator> shifted_part(Radiation radiation, Parity parity) const;
  void multiply_by_root_shares(Columns<double> columns, const Executor& executor) const;

 private:
  Lattice lattice_;
  Cells cells_;
  double kd_;
  std::array<double, 3> phases_;
  std::unique_ptr<Interaction> interaction_;
  Complex own_field_;
  CellMatrices root_shares_;
  CellMatrices depolarisation_;
};

}  // namespace wavescatter
