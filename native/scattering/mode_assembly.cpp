// The imaginary part of G has low rank: it is 4π(kd)³·B·Bᵀ, with B the very fields that are being solved. So
// they are solved with Re G alone, as standing waves, and the radiation is put back afterwards by a small
// matrix. The iteration is then real or nearly so, which halves its products and keeps it stable in single
// precision.
//
// With X = (1/α′ − Re G)⁻¹B, where α′ lacks the radiative reaction, and the reactance K = BᵀX, the incident
// field B·z gives the moments X·Y·z with Y = (I − 4πi(kd)³K)⁻¹, and the residual R·Y·z.

#include "scattering/mode_assembly.h"

#include <cmath>
#include <numeric>
#include <optional>

#include "dense/lu.h"

namespace wavescatter {
namespace {

constexpr double kMostMendedResonance = 100;

Matrix corner_of(const Matrix& a, int rows, int first_column, int columns) {
  Matrix part(rows, columns);
  for (int j = 0; j < columns; j++) std::copy_n(a.column(first_column + j), rows, part.column(j));
  return part;
}

double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

double frobenius_norm(const Matrix& a) {
  double square = 0;
  for (const Complex value : a.values) square += std::norm(value);
  return std::sqrt(square);
}

// The norm of Y: at most 1 for a passive material; `cm` and `lak` can give a clear one a slight gain.
double norm_bound(const Matrix& y) {
  constexpr int kSteps = 30;
  const Matrix back = adjoint(y);
  Matrix probe(y.columns, 1);
  std::fill(probe.values.begin(), probe.values.end(), 1 / std::sqrt(y.columns));
  double square = 1;
  for (int step = 0; step < kSteps; step++) {
    probe = back * (y * probe);
    square = std::sqrt((adjoint(probe) * probe)(0, 0).real());
    probe = 1 / square * probe;
  }
  return std::sqrt(std::max(1.0, square));
}

// A small particle's extinction is of second order in K, and is lost unless K is exactly symmetric and its
// imaginary part exactly the loss. Of two entries that should be equal, that from the solve of the stronger
// field is the more accurate.
void make_symmetric(Matrix& k) {
  for (int j = 0; j < k.columns; j++) {
    for (int i = 0; i < j; i++) k(i, j) = k(j, i);
  }
}

void set_imaginary_part(Matrix& k, const Matrix& loss) {
  for (int j = 0; j < loss.columns; j++) {
    for (int i = 0; i < loss.rows; i++) k(i, j).imag(loss(i, j).real());
  }
}

}  // namespace

ModeAssembly::ModeAssembly(const Target& target, const ModeBasis& basis, bool with_forms,
                           const Executor& executor)
    : target_(target),
      basis_(basis),
      with_forms_(with_forms),
      executor_(executor),
      to_basis_(adjoint(basis.fields)) {}

ModeAnswers ModeAssembly::from_outgoing(const Collected& collected) const {
  ModeAnswers answers;
  answers.effort = collected.effort;
  answers.t_matrix = target_.radiation() *
                     times(collected.overlaps, corner_of(to_basis_, basis_.kept, 0, to_basis_.columns));
  for (const Losses& losses : collected.losses) {
    for (int i = 0; i < kLossMeasures; i++) answers.losses[i] += kMeanSquareCoefficient * losses[i];
  }
  answers.residual = mean_residual(sum(collected.residual_squares));
  return answers;
}

ModeAnswers ModeAssembly::from_standing(const Response& response, const Collected& collected) const {
  const auto summed_loss = [&](int measure) {
    return within_parities(response.loss_form(measure, collected.unknowns, executor_));
  };
  const int kept = basis_.kept;
  const bool lossless = response.composition().is_lossless(target_.cells());
  const bool has_moments = collected.unknowns.count > 0;
  // K, with rows for the dropped fields too.
  Matrix k = times(to_basis_, collected.overlaps);
  if (lossless) k = to_complex(real_part(k));
  const double resonance = std::abs(target_.radiation()) * frobenius_norm(k);
  // At a resonance K is huge, and any change to it would spoil the cancellation in Y.
  const bool mendable = resonance < kMostMendedResonance;
  if (mendable) make_symmetric(k);
  // Xᴴ·diag(−Im 1/α′)·X = Im K
  const Matrix loss =
      has_moments ? summed_loss(0) : to_complex(real_part(Complex(0, -1) * corner_of(k, kept, 0, kept)));
  if (mendable) set_imaginary_part(k, loss);
  const Matrix amounts = amounts_for(corner_of(k, kept, 0, kept));
  const Matrix radiated = target_.radiation() * times(k, amounts);

  ModeAnswers answers;
  answers.effort = collected.effort;
  answers.t_matrix = times(basis_.fields, radiated);
  answers.resonance = lossless || has_moments ? 0 : resonance;
  add_loss(answers, 0, loss, amounts);
  const std::optional<double> ratio = response.composition().loss_ratio(target_.cells());
  if (!ratio && has_moments) {
    add_loss(answers, 1, summed_loss(1), amounts);
  } else {
    answers.losses[1] = ratio.value_or(NAN) * answers.losses[0];
    if (with_forms_) answers.forms.push_back(ratio.value_or(NAN) * answers.forms[0]);
  }
  answers.residual = mean_residual(sum(collected.residual_squares) * std::pow(norm_bound(amounts), 2));
  if (with_forms_) answers.forms.push_back(residual_form(collected.residuals, amounts, radiated));
  return answers;
}

// From the spherical waves of an incident field to its amounts of the solved fields.
Matrix ModeAssembly::amounts_for(const Matrix& k) const {
  const Matrix feedback = identity(k.rows) - target_.radiation() * k;
  dense::SquareMatrix square(k.rows);
  std::copy(feedback.values.begin(), feedback.values.end(), square.at(0, 0));
  Matrix amounts = corner_of(to_basis_, k.rows, 0, to_basis_.columns);
  dense::Lu(std::move(square), dense::Scaling::kAsGiven, executor_.control())
      .solve(amounts.values, executor_.control());
  return amounts;
}

double ModeAssembly::mean_residual(double solved_square) const {
  return std::sqrt(kMeanSquareCoefficient * (solved_square + sum(basis_.dropped_squares)) /
                   target_.cells().volume());
}

void ModeAssembly::add_loss(ModeAnswers& answers, int measure, const Matrix& loss,
                            const Matrix& amounts) const {
  const Matrix weighted = times(loss, amounts);
  for (size_t i = 0; i < weighted.values.size(); i++) {
    answers.losses[measure] +=
        kMeanSquareCoefficient * (std::conj(amounts.values[i]) * weighted.values[i]).real();
  }
  if (with_forms_) answers.forms.push_back(times(adjoint(amounts), weighted));
}

// Fields of different parities are orthogonal, although the parts of them that are held are not.
Matrix ModeAssembly::within_parities(Matrix gram) const {
  for (int j = 0; j < gram.columns; j++) {
    for (int i = 0; i < gram.rows; i++) gram(i, j) *= basis_.parities[i] == basis_.parities[j] ? 1 : 0;
  }
  return gram;
}

Matrix ModeAssembly::residual_form(const Sketch& residuals, const Matrix& amounts,
                                   const Matrix& radiated) const {
  // The radiation of the moments adds to the incident amounts of the dropped fields.
  Matrix weights = to_basis_ + radiated;
  place(amounts, weights, 0, 0);
  return 1 / target_.cells().volume() *
         times(adjoint(weights), times(within_parities(residuals.gram(executor_)), weights));
}

}  // namespace wavescatter
