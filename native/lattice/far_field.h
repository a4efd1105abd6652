#pragma once

#include <vector>

#include "dense/matrix.h"
#include "lattice/angular_functions.h"
#include "layout/far_field_tables.h"

namespace wavescatter {

// A mirror along z turns a mode into itself times this, and one along x or y into that of order −m.
constexpr int mode_mirror_sign(int axis, int l, int m, bool magnetic) {
  return ((axis == 0 ? 0 : axis == 1 ? m : l + m) % 2 != 0) != magnetic ? -1 : 1;
}

// Converts between vectors on the lattice and coefficients of regular spherical waves W, by way of plane
// waves. Both directions are exact while `order` covers the band limit of the lattice.
class FarField {
 public:
  // `kd` is k times each side of a cell.
  FarField(const Lattice& lattice, const std::array<double, 3>& kd, const AngularRule& angular,
           const Executor& executor);

  int modes() const { return angular_.modes(); }

  // Σ conj(W)·moments over the sites: a column of coefficients for each column of moments.
  Matrix project(Columns<double> moments, Parity parity, Executor& executor) const;

  // field = Σ coefficient·W. With mirrors, each column of coefficients must have one parity.
  void expand(const Matrix& coefficients, Columns<double> field, Executor& executor) const;

 private:
  struct Workspace;
  using PlaneLoop = std::function<void(const std::function<void(Index plane)>&)>;
  using PlaneTask = std::function<void(int column, Workspace&, const PlaneLoop&)>;

  void for_plane_shares(int columns, Executor& executor, const PlaneTask& task) const;
  void analyse(Workspace& work, Complex* coefficients) const;
  void synthesise(const Complex* coefficients, Workspace& work) const;
  // Position of the real x component of a direction in a set of amplitudes.
  Index amplitude_at(int ring, int azimuth) const;
  template <typename Visit>
  void for_modes(int ring, const Visit& visit) const;

  const AngularRule& angular_;
  Buffer<double> functions_;
  int azimuths_;
  // exp(imφ) as [azimuth][m + order].
  Matrix harmonics_;
  FarFieldTables tables_;
};

}  // namespace wavescatter
