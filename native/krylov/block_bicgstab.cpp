#include "krylov/iterations.h"

namespace wavescatter {
namespace {

using Vectors = Block<double>;

Matrix overlaps(const Vectors& a, const Vectors& b, const Executor& executor) {
  return inner_products<double>(a, b, executor).hermitian();
}

Complex trace(const Matrix& a) {
  Complex sum = 0;
  for (int i = 0; i < a.rows; i++) sum += a(i, i);
  return sum;
}

// Returns the factor that restores the columns.
Matrix orthonormalise(const Vectors& columns, const Matrix& gram, const Executor& executor) {
  const Spectrum<Complex> spectrum = hermitian_spectrum(gram);
  const Orthonormaliser factors =
      orthonormaliser(spectrum, columns.count, kGramResolution<double> * spectrum.values.front());
  assign_product<double>(columns, columns, factors.to_basis, executor);
  return factors.from_basis;
}

// The minimising step along `image`, lengthened where it is nearly zero (Sleijpen and van der Vorst).
Complex stabilising_step(const Vectors& residual, const Vectors& image, double residual_square,
                         const Executor& executor) {
  constexpr double kLeastCosine = 0.7;
  const Complex overlap = trace(overlaps(image, residual, executor));
  const double image_square = trace(overlaps(image, image, executor)).real();
  const double cosine = std::abs(overlap) / std::sqrt(image_square * residual_square);
  return overlap / image_square * std::max(1.0, kLeastCosine / cosine);
}

}  // namespace

// The residuals are residual·weights; `residual` and `direction` are kept orthonormal.
Block<double> block_bicgstab(const Operator& matrix, StartingBasis<double> start, Monitor& monitor,
                             Executor& executor) {
  const Vectors& residual = start.basis;
  Matrix& weights = start.weights;
  const Matrix one = identity(residual.count);
  Vectors solution(residual.pitch, weights.columns);
  const Vectors shadow = copy_of<double, double>(residual, executor);
  const Vectors direction = copy_of<double, double>(residual, executor);
  const Vectors direction_image(residual.pitch, residual.count);
  const Vectors residual_image(residual.pitch, residual.count);
  monitor.start(column_norms(one, weights));

  while (true) {
    monitor.apply<double>(matrix, direction, direction_image, executor);
    const Matrix pivot = overlaps(shadow, direction_image, executor);
    const auto step = solve(pivot, overlaps(shadow, residual, executor));
    if (!step) return solution;
    add_product<double>(residual, direction_image, -1.0 * *step, executor);
    Matrix gram = overlaps(residual, residual, executor);
    std::vector<double> norms = column_norms(gram, weights);
    if (monitor.is_breakdown(norms)) return solution;
    add_product<double>(solution, direction, *step * weights, executor);
    if (monitor.is_converged(norms) && !monitor.goes_on(norms)) return solution;
    weights = orthonormalise(residual, gram, executor) * weights;

    monitor.apply<double>(matrix, residual, residual_image, executor);
    const Complex omega = stabilising_step(residual, residual_image, residual.count, executor);
    if (!std::isfinite(std::abs(omega))) return solution;
    add_product<double>(solution, residual, omega * weights, executor);
    add_product<double>(residual, residual_image, -omega * one, executor);
    gram = overlaps(residual, residual, executor);
    if (!monitor.goes_on(column_norms(gram, weights))) return solution;

    const auto carry = solve(pivot, -1.0 * overlaps(shadow, residual_image, executor));
    if (!carry) return solution;
    add_product<double>(direction, direction_image, -omega * one, executor);
    combine<double>(direction, residual, direction, *carry, executor);
    const Matrix direction_gram = overlaps(direction, direction, executor);
    if (!is_finite(direction_gram)) return solution;
    orthonormalise(direction, direction_gram, executor);
  }
}

}  // namespace wavescatter
