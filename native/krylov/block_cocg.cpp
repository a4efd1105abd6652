#include "krylov/iterations.h"

namespace wavescatter {

// The residuals are residual·weights. Columns of a block grow dependent as they converge, so `residual` is
// made orthonormal again (Dubrulle's variant), but only once it has drifted: that takes two more passes over
// it.
template <typename T>
Block<T> block_cocg(const Operator& matrix, const Operator* preconditioner, StartingBasis<T> start,
                    Monitor& monitor, Executor& executor) {
  constexpr double kMostSpread = 100;
  constexpr double kLeastSquare = 1e-8;
  Block<T>& residual = start.basis;
  Matrix& weights = start.weights;
  Block<T> solution(residual.pitch, weights.columns);

  const Block<T> image(residual.pitch, residual.count);
  InnerProducts gram = inner_products<T>(residual, residual, executor);
  monitor.start(column_norms(gram.hermitian(), weights));

  // `image` holds the preconditioned residual between its other uses.
  const Columns<T> smoothed = (preconditioner == nullptr ? residual : image).slice(0, residual.count);
  const auto precondition = [&] {
    if (preconditioner == nullptr) return gram.bilinear();
    monitor.apply<T>(*preconditioner, residual, image, executor);
    return inner_products<T>(residual, image, executor).bilinear();
  };
  Matrix rho = precondition();
  const Block<T> direction = copy_of<T, T>(smoothed, executor);

  while (true) {
    monitor.apply<T>(matrix, direction, image, executor);
    const auto step = solve(inner_products<T>(direction, image, executor).bilinear(), rho);
    if (!step) return solution;
    add_product<T>(residual, image, -1.0 * *step, executor);
    gram = inner_products<T>(residual, residual, executor);
    const std::vector<double> norms = column_norms(gram.hermitian(), weights);
    if (monitor.is_breakdown(norms)) return solution;
    add_product<T>(solution, direction, *step * weights, executor);
    if (!monitor.goes_on(norms)) return solution;

    Matrix change = identity(residual.count);
    const Spectrum<Complex> spectrum = hermitian_spectrum(gram.hermitian());
    const double largest = spectrum.values.front();
    if (largest > kMostSpread * spectrum.values.back() || largest < kLeastSquare) {
      const Orthonormaliser factors = orthonormaliser(spectrum, residual.count, kGramResolution<T> * largest);
      assign_product<T>(residual, residual, factors.to_basis, executor);
      if (preconditioner == nullptr) gram = inner_products<T>(residual, residual, executor);
      change = factors.from_basis;
      weights = change * weights;
    }
    Matrix next_rho = precondition();
    const auto carry = solve(rho, transpose(change) * next_rho);
    if (!carry) return solution;
    rho = std::move(next_rho);
    combine<T>(direction, smoothed, direction, *carry, executor);
  }
}

template Block<float> block_cocg(const Operator&, const Operator*, StartingBasis<float>, Monitor&, Executor&);
template Block<double> block_cocg(const Operator&, const Operator*, StartingBasis<double>, Monitor&,
                                  Executor&);

}  // namespace wavescatter
