#include "scattering/mode_basis.h"

#include <cmath>
#include <iterator>

namespace wavescatter {
namespace {

// A real field as one or two spherical waves; conj(W(l, m)) = (−1)^(m+1) W(l, −m).
struct RealMode {
  std::array<int, 2> modes;
  std::array<Complex, 2> factors;
  Parity parity;
};

std::vector<RealMode> real_modes(int count, Mirrors mirrors) {
  const double half = std::sqrt(0.5);
  std::vector<RealMode> real;
  for (int l = 1; static_cast<int>(real.size()) < count; l++) {
    for (const bool magnetic : {false, true}) {
      const int centre = 2 * (l * (l + 1) - 1) + (magnetic ? 1 : 0);
      // `ratio` is the factor of order −m over that of m.
      const auto add = [&](int m, Complex factor, int ratio) {
        Parity parity = 0;
        for (int axis = 0; axis < 3; axis++) {
          const int sign = mode_mirror_sign(axis, l, m, magnetic) * (axis == 2 || m == 0 ? 1 : ratio);
          if (mirrors[axis] && sign < 0) parity |= 1U << axis;
        }
        real.push_back({{centre + 2 * m, centre - 2 * m}, {factor, factor * (1.0 * ratio)}, parity});
      };
      add(0, kI, 0);
      for (int m = 1; m <= l; m++) {
        add(m, half, m % 2 == 0 ? -1 : 1);
        add(m, half * kI, m % 2 == 0 ? 1 : -1);
      }
    }
  }
  return real;
}

void add_mode(const RealMode& mode, Complex amount, Complex* coefficients) {
  for (int i = 0; i < 2; i++) coefficients[mode.modes[i]] += amount * mode.factors[i];
}

// Of real fields of one parity. Two travel together, as the real and the imaginary part of one.
RealMatrix gram_matrix(const Target& target, const FarField& far_field, const std::vector<RealMode>& real,
                       int most_workers, Executor& executor) {
  const int count = static_cast<int>(real.size());
  RealMatrix gram(count, count);
  executor.for_each_task(ceil_div(count, 2), most_workers, [&](Index task, Executor& worker) {
    const int first = 2 * static_cast<int>(task);
    const bool is_pair = first + 1 < count;
    const Block<double> field(target.lattice().pitch(), 1);
    Matrix pair(far_field.modes(), 1);
    add_mode(real[first], 1, pair.column(0));
    if (is_pair) add_mode(real[first + 1], kI, pair.column(0));
    far_field.expand(pair, field, worker);
    for (int twice = 0; twice < 2; twice++) target.multiply_by_root_shares(field, worker);
    const Matrix overlaps = far_field.project(field, real[first].parity, worker);
    for (int i = 0; i < count; i++) {
      const Complex overlap = std::conj(real[i].factors[0]) * overlaps(real[i].modes[0], 0) +
                              std::conj(real[i].factors[1]) * overlaps(real[i].modes[1], 0);
      gram(i, first) = overlap.real();
      if (is_pair) gram(i, first + 1) = overlap.imag();
    }
  });
  return gram;
}

// The real fields of one parity, and their rotation.
struct Family {
  std::vector<RealMode> real;
  Spectrum<double> spectrum;
  int kept = 0;

  double square(int field) const { return std::abs(spectrum.values[field]); }
};

// Drops the weakest fields while each has less than its share of the budget, and returns what is left of
// that.
double drop_weakest(std::vector<Family>& families, int kept, double budget) {
  for (; kept > 1; kept--) {
    Family* weakest = nullptr;
    for (Family& family : families) {
      if (family.kept > 0 &&
          (!weakest || family.square(family.kept - 1) < weakest->square(weakest->kept - 1)))
        weakest = &family;
    }
    if (!weakest || weakest->square(weakest->kept - 1) >= budget / kept) break;
    budget -= weakest->square(--weakest->kept);
  }
  // Fields are solved in pairs.
  for (Family& family : families) {
    if (family.kept % 2 == 1 && family.kept < static_cast<int>(family.real.size()))
      budget += family.square(family.kept++);
  }
  return budget;
}

}  // namespace

ModeBasis mode_basis(const Target& target, const FarField& far_field, double tolerance, int most_workers,
                     Executor& executor) {
  const int count = far_field.modes();
  const bool rotates = tolerance >= kTightestForRotation;
  const std::vector<RealMode> all = real_modes(count, target.lattice().mirrors());
  std::vector<Family> families;
  for (const Parity parity : target.lattice().parities()) {
    Family family;
    std::copy_if(all.begin(), all.end(), std::back_inserter(family.real),
                 [&](const RealMode& mode) { return mode.parity == parity; });
    family.kept = static_cast<int>(family.real.size());
    if (family.kept == 0) continue;
    if (rotates)
      family.spectrum =
          symmetric_spectrum(gram_matrix(target, far_field, family.real, most_workers, executor), executor);
    families.push_back(std::move(family));
  }
  double budget = tolerance * tolerance * target.cells().volume() / kMeanSquareCoefficient;
  if (rotates) budget = drop_weakest(families, count, budget);

  ModeBasis basis{Matrix(count, count), {}, 0, {}, 0};
  const auto append = [&](const Family& family, int field) {
    Complex* coefficients = basis.fields.column(static_cast<int>(basis.parities.size()));
    basis.parities.push_back(family.real[0].parity);
    if (!rotates) return add_mode(family.real[field], 1, coefficients);
    for (size_t i = 0; i < family.real.size(); i++)
      add_mode(family.real[i], family.spectrum.vectors(static_cast<int>(i), field), coefficients);
  };
  for (const Family& family : families) {
    for (int field = 0; field < family.kept; field++) append(family, field);
    basis.kept += family.kept;
  }
  for (const Family& family : families) {
    for (int field = family.kept; field < static_cast<int>(family.real.size()); field++) {
      append(family, field);
      basis.dropped_squares.push_back(family.square(field));
    }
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
