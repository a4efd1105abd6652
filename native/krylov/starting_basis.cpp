#include "krylov/starting_basis.h"

#include <algorithm>
#include <cmath>

namespace wavescatter {
namespace {

// A direction this weak, in units of the goal, is left in the residual.
constexpr double kNegligible = 0.03;

int rank_of(const std::vector<double>& eigenvalues) {
  const double least = std::max(kNegligible * kNegligible, kGramResolution<double> * eigenvalues[0]);
  const auto count =
      std::count_if(eigenvalues.begin(), eigenvalues.end(), [&](double v) { return v > least; });
  return std::max(1, static_cast<int>(count));
}

// A real basis of the real and imaginary parts. It is up to twice as wide, but its bilinear Gram matrix is I.
StartingBasis<double> real_basis(Columns<double> sides, RealMatrix gram, const std::vector<double>& scales,
                                 bool paired, const Executor& executor) {
  const int parts = gram.rows;
  for (int j = 0; j < parts; j++) {
    for (int i = 0; i < parts; i++) gram(i, j) *= scales[i / 2] * scales[j / 2];
  }
  const Spectrum<double> spectrum = symmetric_spectrum(gram, executor);
  const int rank = rank_of(spectrum.values);
  const int columns = paired ? (rank + 1) / 2 : rank;
  StartingBasis<double> start{Block<double>(sides.pitch, columns, Content::kArbitrary),
                              Matrix(paired ? 2 * columns : rank, sides.count)};
  RealMatrix to_basis(parts, 2 * columns);
  for (int k = 0; k < rank; k++) {
    const double length = std::sqrt(spectrum.values[k]);
    const double* vector = spectrum.vectors.column(k);
    for (int i = 0; i < parts; i++) to_basis(i, paired ? k : 2 * k) = vector[i] * scales[i / 2] / length;
    for (int j = 0; j < sides.count; j++, vector += 2)
      start.weights(k, j) = length * Complex(vector[0], vector[1]);
  }
  combine_parts<double>(start.basis, {}, sides, to_basis, executor);
  return start;
}

StartingBasis<double> basis_of(Columns<double> sides, const InnerProducts& gram,
                               const std::vector<double>& scales, double least_bilinear_norm,
                               const Executor& executor) {
  const Matrix scaling = diagonal(scales);
  const Spectrum<Complex> spectrum = hermitian_spectrum(scaling * gram.hermitian() * scaling);
  const Orthonormaliser factors = orthonormaliser(spectrum, rank_of(spectrum.values), 0);
  const Matrix to_basis = scaling * factors.to_basis;
  const Matrix form = transpose(to_basis) * gram.bilinear() * to_basis;
  if (std::sqrt(std::abs(hermitian_spectrum(adjoint(form) * form).values.back())) < least_bilinear_norm) {
    return real_basis(sides, gram.parts, scales, false, executor);
  }
  StartingBasis<double> start{Block<double>(sides.pitch, to_basis.columns, Content::kArbitrary),
                              factors.from_basis};
  assign_product<double>(start.basis, sides, to_basis, executor);
  return start;
}

}  // namespace

std::vector<double> norms_of(const InnerProducts& gram) {
  std::vector<double> norms(gram.parts.rows / 2);
  for (int j = 0; j < gram.parts.rows; j += 2)
    norms[j / 2] = std::sqrt(gram.parts(j, j) + gram.parts(j + 1, j + 1));
  return norms;
}

template <typename T>
std::vector<double> reachable(std::vector<double> goals, const std::vector<double>& norms) {
  constexpr double kLargestGain = sizeof(T) == sizeof(float) ? 1e6 : 1e13;
  for (size_t j = 0; j < goals.size(); j++) goals[j] = std::max(goals[j], norms[j] / kLargestGain);
  return goals;
}

template <typename T>
StartingBasis<T> starting_basis(Columns<double> sides, const InnerProducts& gram,
                                const std::vector<double>& goals, BasisForm basis_form,
                                const Executor& executor) {
  // Circularly polarised waves, for one, have bᵀb = 0.
  constexpr double kLeastBilinearNorm = sizeof(T) == sizeof(float) ? 1e-4 : 1e-7;
  std::vector<double> scales = norms_of(gram);
  for (size_t j = 0; j < scales.size(); j++) scales[j] = scales[j] > goals[j] ? 1 / goals[j] : 0;
  StartingBasis<double> start =
      basis_form == BasisForm::kPaired
          ? real_basis(sides, gram.parts, scales, true, executor)
          : basis_of(sides, gram, scales, basis_form == BasisForm::kBilinear ? kLeastBilinearNorm : 0,
                     executor);
  if constexpr (std::is_same_v<T, double>) {
    return start;
  } else {
    return {copy_of<T, double>(start.basis, executor), start.weights};
  }
}

template std::vector<double> reachable<float>(std::vector<double>, const std::vector<double>&);
template std::vector<double> reachable<double>(std::vector<double>, const std::vector<double>&);
template StartingBasis<float> starting_basis(Columns<double>, const InnerProducts&,
                                             const std::vector<double>&, BasisForm, const Executor&);
template StartingBasis<double> starting_basis(Columns<double>, const InnerProducts&,
                                              const std::vector<double>&, BasisForm, const Executor&);

}  // namespace wavescatter
