#include "scattering/mode_basis.h"

#include <cmath>
#include <numeric>

namespace wavescatter {
namespace {

// A real field as one or two spherical waves; conj(W(l, m)) = (−1)^(m+1) W(l, −m).
struct RealMode {
  std::array<int, 2> modes;
  std::array<Complex, 2> factors;
};

std::vector<RealMode> real_modes(int count) {
  const double half = std::sqrt(0.5);
  std::vector<RealMode> real;
  for (int l = 1; static_cast<int>(real.size()) < count; l++) {
    for (int kind = 0; kind < 2; kind++) {
      const int centre = 2 * (l * (l + 1) - 1) + kind;
      real.push_back({{centre, centre}, {Complex(0, 1), 0}});
      for (int m = 1; m <= l; m++) {
        const double mirrored = m % 2 == 0 ? -half : half;
        real.push_back({{centre + 2 * m, centre - 2 * m}, {half, mirrored}});
        real.push_back({{centre + 2 * m, centre - 2 * m}, {Complex(0, half), Complex(0, -mirrored)}});
      }
    }
  }
  return real;
}

void add_mode(const RealMode& mode, Complex amount, Complex* coefficients) {
  for (int i = 0; i < 2; i++) coefficients[mode.modes[i]] += amount * mode.factors[i];
}

// Two real fields travel together, as the real and the imaginary part of one.
RealMatrix gram_matrix(const Lattice& lattice, const FarField& far_field, const std::vector<RealMode>& real,
                       Executor& executor) {
  const int count = far_field.modes();
  RealMatrix gram(count, count);
  const int shares = executor.threads();
  executor.for_each_task(shares, shares, [&](Index share, Executor& worker) {
    const Block<double> field(lattice.pitch(), 1);
    for (int j = 2 * static_cast<int>(share); j < count; j += 2 * shares) {
      Matrix pair(count, 1);
      add_mode(real[j], 1, pair.column(0));
      add_mode(real[j + 1], Complex(0, 1), pair.column(0));
      far_field.expand(pair, field, worker);
      const Matrix overlaps = far_field.project(field, worker);
      for (int i = 0; i < count; i++) {
        const Complex overlap = std::conj(real[i].factors[0]) * overlaps(real[i].modes[0], 0) +
                                std::conj(real[i].factors[1]) * overlaps(real[i].modes[1], 0);
        gram(i, j) = overlap.real();
        gram(i, j + 1) = overlap.imag();
      }
    }
  });
  return gram;
}

}  // namespace

ModeBasis mode_basis(const Lattice& lattice, const FarField& far_field, double tolerance,
                     Executor& executor) {
  // Below this the Gram matrix no longer resolves the fields that matter, so the waves stay as they are.
  constexpr double kTightestForRotation = 2e-7;
  const int count = far_field.modes();
  const std::vector<RealMode> real = real_modes(count);
  double budget = tolerance * tolerance * static_cast<double>(lattice.count()) / kMeanSquareCoefficient;
  ModeBasis basis{Matrix(count, count), count, {}, 0};
  if (tolerance < kTightestForRotation) {
    for (int j = 0; j < count; j++) add_mode(real[j], 1, basis.fields.column(j));
  } else {
    const Spectrum<double> spectrum =
        symmetric_spectrum(gram_matrix(lattice, far_field, real, executor), executor);
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < count; i++) add_mode(real[i], spectrum.vectors(i, j), basis.fields.column(j));
    }
    while (basis.kept > 1 && std::abs(spectrum.values[basis.kept - 1]) < budget / basis.kept) {
      budget -= std::abs(spectrum.values[--basis.kept]);
    }
    // Fields are solved in pairs.
    if (basis.kept % 2 == 1) budget += std::abs(spectrum.values[basis.kept++]);
    for (int j = basis.kept; j < count; j++) basis.dropped_squares.push_back(std::abs(spectrum.values[j]));
  }
  basis.target_norm = std::sqrt(budget / basis.kept);
  return basis;
}

void sample_fields(const ModeBasis& basis, int first, const FarField& far_field, Columns<double> fields,
                   Executor& executor) {
  const int pairs = (fields.count + 1) / 2;
  const int seconds = fields.count - pairs;
  Matrix coefficients(far_field.modes(), pairs);
  for (int j = 0; j < pairs; j++) {
    for (int i = 0; i < coefficients.rows; i++) {
      coefficients(i, j) = basis.fields(i, first + j);
      if (j < seconds) coefficients(i, j) += Complex(0, 1) * basis.fields(i, first + pairs + j);
    }
  }
  far_field.expand(coefficients, fields.slice(0, pairs), executor);
  for (int j = 0; j < pairs; j++) {
    if (j < seconds) std::copy_n(fields.im(j), fields.pitch, fields.re(pairs + j));
    std::fill_n(fields.im(j), fields.pitch, 0);
  }
}

}  // namespace wavescatter
