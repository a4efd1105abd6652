#pragma once

// Each iteration returns an approximate solution Y of A·Y = start.basis·start.weights. It ends when its
// monitor says so or when it breaks down; the caller judges the result by its true residual.

#include "krylov/monitor.h"
#include "krylov/starting_basis.h"

namespace wavescatter {

// Block conjugate orthogonal conjugate gradients: one product per column and step, and one with the
// preconditioner if there is one.
template <typename T>
Block<T> block_cocg(const Operator& matrix, const Operator* preconditioner, StartingBasis<T> start,
                    Monitor& monitor, Executor& executor);

// Block BiCGSTAB of El Guennouni, Jbilou and Sadok: two products, and no use of the bilinear form.
Block<double> block_bicgstab(const Operator& matrix, StartingBasis<double> start, Monitor& monitor,
                             Executor& executor);

// Conjugate gradients on the normal equations: slow, but it cannot break down.
Block<double> normal_equations(const Operator& matrix, StartingBasis<double> start, Monitor& monitor,
                               Executor& executor);

template <typename T>
struct ShiftedResult {
  // Side by side, in the order of the shifts.
  Block<T> solutions;
  // How many each shift took.
  std::vector<int> steps;
};

// Block Lanczos for (shift − A)·Y with all shifts in one Krylov space. Up to `window` columns of the Lanczos
// basis are held before they are added to them. With a paired start the matrix must be real; each product
// then serves two vectors of a real basis.
template <typename T>
ShiftedResult<T> shifted_lanczos(const Operator& matrix, const std::vector<Complex>& shifts,
                                 StartingBasis<T> start, int window, Monitor& monitor, Executor& executor);

}  // namespace wavescatter
