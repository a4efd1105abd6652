#include "krylov/iterations.h"

namespace wavescatter {
namespace {

using Vectors = Block<double>;

void conjugate(const Vectors& columns) {
  for (int j = 0; j < columns.count; j++) {
    std::transform(columns.im(j), columns.im(j) + columns.pitch, columns.im(j), std::negate<>());
  }
}

Matrix squared_ratios(std::vector<double> above, const std::vector<double>& below) {
  for (size_t j = 0; j < above.size(); j++) above[j] = below[j] > 0 ? std::pow(above[j] / below[j], 2) : 0;
  return diagonal(above);
}

}  // namespace

// The columns share products and nothing else.
Block<double> normal_equations(const Operator& matrix, StartingBasis<double> start, Monitor& monitor,
                               Executor& executor) {
  const auto make = [&] { return Vectors(start.basis.pitch, start.weights.columns); };
  const Vectors residual = make();
  assign_product<double>(residual, start.basis, start.weights, executor);
  Vectors solution = make();
  const Vectors direction = make();
  const Vectors image = make();
  std::vector<double> previous(residual.count);
  monitor.start(norms_of<double>(residual, executor));
  do {
    // The matrix is symmetric, so its adjoint is its conjugate.
    conjugate(residual);
    monitor.apply<double>(matrix, residual, image, executor);
    conjugate(residual);
    conjugate(image);
    const std::vector<double> gradient = norms_of<double>(image, executor);
    combine<double>(direction, image, direction, squared_ratios(gradient, previous), executor);
    previous = gradient;
    monitor.apply<double>(matrix, direction, image, executor);
    const Matrix step = squared_ratios(gradient, norms_of<double>(image, executor));
    if (!is_finite(step)) break;
    add_product<double>(solution, direction, step, executor);
    add_product<double>(residual, image, -1.0 * step, executor);
  } while (monitor.goes_on(norms_of<double>(residual, executor)));
  return solution;
}

}  // namespace wavescatter
