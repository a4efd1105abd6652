// The imaginary part of G has low rank: it is 4π(kd)³·B·Bᵀ, with B the very fields that are being solved. So
// they are solved with Re G alone, as standing waves, and the radiation is put back afterwards by a small
// matrix. The iteration is then real or nearly so, which halves its products and keeps it stable in single
// precision.
//
// With X = (1/α′ − Re G)⁻¹B, where α′ lacks the radiative reaction, and the reactance K = BᵀX, the incident
// field B·z gives the moments X·Y·z with Y = (I − 4πi(kd)³K)⁻¹, and the residual R·Y·z.

#include "scattering/modes.h"

#include <cmath>
#include <mutex>
#include <numeric>

#include "dense/block_algebra.h"

#include "dense/lu.h"
#include "scattering/blocks.h"
#include "scattering/mode_basis.h"
#include "scattering/plane_waves.h"

namespace wavescatter {
namespace {

Matrix corner_of(const Matrix& a, int rows, int first_column, int columns) {
  Matrix part(rows, columns);
  for (int j = 0; j < columns; j++) std::copy_n(a.column(first_column + j), rows, part.column(j));
  return part;
}

Filling without_radiation(Filling filling) {
  for (size_t kind = 0; kind < filling.polarizabilities.size(); kind++) {
    Complex& alpha = filling.polarizabilities[kind];
    if (alpha == 0.0) continue;
    const Complex inverse((1.0 / alpha).real(), -filling.loss_weights[kind][0]);
    alpha = 1.0 / (inverse == 0.0 ? 1e-16 : inverse);
  }
  return filling;
}

// The second loss over the first, if that is the same in every cell. Otherwise it takes the moments
// themselves.
std::optional<double> loss_ratio(const Lattice& lattice, const Filling& filling) {
  std::optional<double> ratio;
  for (const int32_t kind : lattice.kinds_in_use()) {
    const auto [first, second] = filling.loss_weights[kind];
    if (first == 0 && second == 0) continue;
    if (first == 0 || second / first != ratio.value_or(second / first)) return std::nullopt;
    ratio = second / first;
  }
  return ratio.value_or(0);
}

bool is_lossless(const Lattice& lattice, const Filling& filling) {
  const auto& kinds = lattice.kinds_in_use();
  return std::all_of(kinds.begin(), kinds.end(),
                     [&](int32_t kind) { return filling.loss_weights[kind][0] == 0; });
}

// What is kept of one filling's solutions, a column for each field of the basis.
struct Collected {
  // Their overlaps with the spherical waves.
  Matrix overlaps;
  std::vector<double> residual_squares;
  // Of outgoing waves only.
  std::vector<Losses> losses;
  Block<double> moments;
  // In units of the target norm.
  Block<float> residuals;
  Effort effort;
};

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

class Assembly {
 public:
  Assembly(const Target& target, const ModeBasis& basis, bool with_forms, const Executor& executor)
      : target_(target),
        basis_(basis),
        with_forms_(with_forms),
        executor_(executor),
        to_basis_(adjoint(basis.fields)) {}

  ModeAnswers from_outgoing(const Collected& collected) const {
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

  ModeAnswers from_standing(const Filling& filling, Collected collected) const {
    const Lattice& lattice = target_.lattice;
    const int kept = basis_.kept;
    const Matrix overlaps = reactance(collected.overlaps, is_lossless(lattice, filling));
    const Matrix k = corner_of(overlaps, kept, 0, kept);
    const Complex radiation = target_.radiation();

    // From the spherical waves of an incident field to its amounts of the solved fields.
    Matrix amounts = corner_of(to_basis_, kept, 0, to_basis_.columns);
    divide(identity(kept) - radiation * k, amounts);

    ModeAnswers answers;
    answers.effort = collected.effort;
    answers.t_matrix = radiation * times(basis_.fields, times(overlaps, amounts));
    // Xᴴ·diag(−Im 1/α′)·X = Im K
    const Matrix loss = to_complex(real_part(Complex(0, -1) * k));
    add_loss(answers, 0, loss, amounts);
    const auto ratio = loss_ratio(lattice, filling);
    add_loss(answers, 1, ratio ? *ratio * loss : second_loss(filling, collected.moments), amounts);

    const double solved = sum(collected.residual_squares) * std::pow(norm_bound(amounts), 2);
    const auto count = static_cast<double>(lattice.count());
    answers.residual = mean_residual(solved);
    if (with_forms_)
      answers.forms.push_back(1 / count * residual_form(filling, collected.residuals, amounts, solved));
    return answers;
  }

 private:
  static double sum(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
  }

  double mean_residual(double solved_square) const {
    const auto count = static_cast<double>(target_.lattice.count());
    return std::sqrt(kMeanSquareCoefficient * (solved_square + sum(basis_.dropped_squares)) / count);
  }

  Matrix times(const Matrix& a, const Matrix& b) const { return multiply(a, b, executor_); }

  void divide(const Matrix& by, Matrix& columns) const {
    dense::SquareMatrix square(by.rows);
    std::copy(by.values.begin(), by.values.end(), square.at(0, 0));
    dense::Lu(std::move(square), dense::Scaling::kAsGiven, executor_.control())
        .solve(columns.values, executor_.control());
  }

  // K, with rows for the dropped fields too. Of two entries that should be equal, that from the solve of the
  // stronger field is the more accurate.
  Matrix reactance(const Matrix& overlaps, bool lossless) const {
    Matrix k = times(to_basis_, overlaps);
    for (int j = 0; j < k.columns; j++) {
      for (int i = 0; i < j; i++) k(i, j) = k(j, i);
    }
    return lossless ? to_complex(real_part(k)) : k;
  }

  void add_loss(ModeAnswers& answers, int measure, const Matrix& loss, const Matrix& amounts) const {
    const Matrix weighted = times(loss, amounts);
    for (size_t i = 0; i < weighted.values.size(); i++) {
      answers.losses[measure] +=
          kMeanSquareCoefficient * (std::conj(amounts.values[i]) * weighted.values[i]).real();
    }
    if (with_forms_) answers.forms.push_back(times(adjoint(amounts), weighted));
  }

  Matrix second_loss(const Filling& filling, Columns<double> moments) const {
    const Lattice& lattice = target_.lattice;
    std::vector<double> weights(lattice.pitch());
    for (Index i = 0; i < lattice.rows(); i++) weights[i] = filling.loss_weights[lattice.row_kinds()[i]][1];
    return weighted_gram(moments, weights, executor_);
  }

  // ‖s + d‖² ≤ (1 + η)‖s‖² + (1 + 1/η)‖d‖² for the residual s of the solved fields and the dropped fields d.
  Matrix residual_form(const Filling& filling, Columns<float> residuals, const Matrix& amounts,
                       double solved) const {
    const CoupledDipoles equations(target_.lattice, *target_.interaction.standing, filling);
    const Matrix gram = equations.is_scaled()
                            ? weighted_gram(residuals, equations.residual_weights(), executor_)
                            : inner_products(residuals, residuals, executor_).hermitian();
    const double eta = std::clamp(std::sqrt((sum(basis_.dropped_squares) + 1e-300) / solved), 1e-3, 1e3);
    Matrix form = (1 + eta) * std::pow(basis_.target_norm, 2) * times(adjoint(amounts), times(gram, amounts));
    Matrix dropped = corner_of(basis_.fields, form.rows, basis_.kept, form.rows - basis_.kept);
    for (int j = 0; j < dropped.columns; j++) {
      const double length = std::sqrt((1 + 1 / eta) * basis_.dropped_squares[j]);
      for (int i = 0; i < dropped.rows; i++) dropped(i, j) *= length;
    }
    return std::move(form) + times(dropped, adjoint(dropped));
  }

  const Target& target_;
  const ModeBasis& basis_;
  bool with_forms_;
  const Executor& executor_;
  Matrix to_basis_;
};

}  // namespace

std::vector<ModeAnswers> scatter_modes(const Target& target, const ModeJob& job, Executor& executor) {
  const Lattice& lattice = target.lattice;
  const FarField far_field(lattice, target.kd, job.angular);
  const ModeBasis basis = mode_basis(lattice, far_field, job.tolerance, executor);
  // The preconditioner works on outgoing waves only. Those are the answer as they are, but give no forms.
  const bool standing = job.with_forms || job.fillings[0].bulk.wave.kd == 0;
  std::vector<Filling> fillings;
  std::vector<Collected> all;
  for (const Filling& filling : job.fillings) {
    fillings.push_back(standing ? without_radiation(filling) : filling);
    all.push_back({Matrix(far_field.modes(), basis.kept), std::vector<double>(basis.kept),
                   std::vector<Losses>(basis.kept),
                   Block<double>(lattice.pitch(), standing && !loss_ratio(lattice, filling) ? basis.kept : 0),
                   Block<float>(lattice.pitch(), job.with_forms ? basis.kept : 0), Effort{}});
  }

  if (!standing) prepare_preconditioners(target, fillings, job.schedule.solver, executor);

  std::mutex effort_mutex;
  for_each_block(basis.kept, standing ? 2 : 1, job.schedule, executor, [&](const BlockTask& task) {
    const Block<double> fields(lattice.pitch(), task.count);
    sample_fields(basis, task.first, far_field, fields, task.executor);
    const auto record = [&](int filling, const Solution& solution) {
      Collected& collected = all[filling];
      place(far_field.project(solution.values, task.executor), collected.overlaps, 0, task.first);
      for (int j = 0; j < task.count; j++) {
        collected.residual_squares[task.first + j] = std::pow(solution.residual_norms[j], 2);
        if (!standing)
          collected.losses[task.first + j] =
              losses_of(lattice, fillings[filling], solution.values.slice(j, 1));
      }
      if (collected.moments.count > 0) {
        assign<double, double>(collected.moments.slice(task.first, task.count), solution.values,
                               task.executor);
      }
      if (job.with_forms) {
        assign<float, double>(collected.residuals.slice(task.first, task.count), solution.residual,
                              task.executor, 1 / basis.target_norm);
      }
      const std::scoped_lock lock(effort_mutex);
      add_effort(collected.effort, solution.effort);
    };
    solve_block(target, standing ? Waves::kStanding : Waves::kOutgoing, fillings, fields, basis.target_norm,
                job.schedule.solver, task.executor, task.progress, record);
  });

  const Assembly assembly(target, basis, job.with_forms, executor);
  std::vector<ModeAnswers> answers;
  for (size_t i = 0; i < all.size(); i++) {
    answers.push_back(standing ? assembly.from_standing(fillings[i], std::move(all[i]))
                               : assembly.from_outgoing(all[i]));
  }
  return answers;
}

}  // namespace wavescatter
