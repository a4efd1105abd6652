#include "scattering/modes.h"

#include <cmath>
#include <mutex>
#include <numeric>

#include "dense/block_algebra.h"
#include "scattering/blocks.h"
#include "scattering/mode_basis.h"
#include "scattering/plane_waves.h"

namespace wavescatter {
namespace {

Matrix columns_of(const Matrix& a, int first, int count) {
  Matrix part(a.rows, count);
  std::copy_n(a.column(first), part.values.size(), part.column(0));
  return part;
}

// What is kept of one filling's solutions, a column for each field of the basis. T holds the moments.
template <typename T>
struct Collected {
  Matrix outgoing;
  std::vector<Losses> losses;
  std::vector<double> residual_squares;
  Block<T> moments;
  // In units of the target norm.
  Block<float> residuals;
  Effort effort;
};

template <typename T>
Matrix gram_of(Columns<T> columns, const std::vector<double>& weights, const Executor& executor) {
  return weights.empty() ? inner_products(columns, columns, executor).hermitian()
                         : weighted_gram(columns, weights, executor);
}

template <typename T>
std::vector<Matrix> loss_forms(const Lattice& lattice, const Filling& filling, Columns<T> moments,
                               const Executor& executor) {
  std::vector<Matrix> forms;
  if (CoupledDipoles::uniform_shift(lattice, filling)) {
    const Matrix gram = gram_of(moments, {}, executor);
    for (const double weight : filling.loss_weights[lattice.kinds_in_use()[0]])
      forms.push_back(weight * gram);
    return forms;
  }
  for (int measure = 0; measure < kLossMeasures; measure++) {
    // Some polarizabilities give a lossless material a slightly negative absorption.
    const auto part = [&](double sign) {
      std::vector<double> weights(lattice.pitch());
      for (Index i = 0; i < lattice.rows(); i++) {
        weights[i] = std::max(0.0, sign * filling.loss_weights[lattice.row_kinds()[i]][measure]);
      }
      return gram_of(moments, weights, executor);
    };
    forms.push_back(part(1) - part(-1));
  }
  return forms;
}

// ‖s + d‖² ≤ (1 + η)‖s‖² + (1 + 1/η)‖d‖² for the residual s of the solved fields and the dropped fields d.
Matrix residual_bound(const Matrix& solved_gram, double solved_square, const ModeBasis& basis) {
  const double dropped_square =
      std::accumulate(basis.dropped_squares.begin(), basis.dropped_squares.end(), 0.0);
  const double eta = std::clamp(std::sqrt((dropped_square + 1e-300) / solved_square), 1e-3, 1e3);
  Matrix bound(basis.fields.columns, basis.fields.columns);
  place((1 + eta) * basis.target_norm * basis.target_norm * solved_gram, bound, 0, 0);
  for (int j = basis.kept; j < bound.rows; j++)
    bound(j, j) = (1 + 1 / eta) * basis.dropped_squares[j - basis.kept];
  return bound;
}

template <typename T>
ModeAnswers assemble(const Target& target, const Filling& filling, const ModeBasis& basis,
                     Collected<T> collected, const Executor& executor) {
  const auto count = static_cast<double>(target.lattice.count());
  const Matrix to_kept = adjoint(columns_of(basis.fields, 0, basis.kept));
  ModeAnswers answers;
  answers.t_matrix = multiply(collected.outgoing, to_kept, executor);
  answers.effort = collected.effort;
  for (const Losses& losses : collected.losses) {
    for (int i = 0; i < kLossMeasures; i++) answers.losses[i] += kMeanSquareCoefficient * losses[i];
  }
  const double solved =
      std::accumulate(collected.residual_squares.begin(), collected.residual_squares.end(), 0.0);
  const double total = std::accumulate(basis.dropped_squares.begin(), basis.dropped_squares.end(), solved);
  answers.residual = std::sqrt(kMeanSquareCoefficient * total / count);
  if (collected.moments.count == 0) return answers;

  const auto add_form = [&](const Matrix& form) {
    const Matrix fields = columns_of(basis.fields, 0, form.rows);
    answers.forms.push_back(multiply(fields, multiply(form, adjoint(fields), executor), executor));
  };
  for (const Matrix& form : loss_forms<T>(target.lattice, filling, collected.moments, executor))
    add_form(form);
  const Matrix gram =
      gram_of<float>(collected.residuals, CoupledDipoles(target, filling).residual_weights(), executor);
  add_form(1 / count * residual_bound(gram, solved, basis));
  return answers;
}

template <typename T>
std::vector<ModeAnswers> scatter(const Target& target, const ModeJob& job, Executor& executor) {
  const Lattice& lattice = target.lattice;
  const FarField far_field(lattice, target.kd, job.angular);
  const ModeBasis basis = mode_basis(lattice, far_field, job.tolerance, executor);
  const int stored = job.with_forms ? basis.kept : 0;
  std::vector<Collected<T>> all;
  for (size_t i = 0; i < job.fillings.size(); i++) {
    all.push_back({Matrix(far_field.modes(), basis.kept), std::vector<Losses>(basis.kept),
                   std::vector<double>(basis.kept), Block<T>(lattice.pitch(), stored),
                   Block<float>(lattice.pitch(), stored), Effort{}});
  }

  std::mutex effort_mutex;
  for_each_block(basis.kept, 1, job.schedule, executor, [&](const BlockTask& task) {
    const Block<double> fields(lattice.pitch(), task.count);
    far_field.expand(columns_of(basis.fields, task.first, task.count), fields, task.executor);
    const auto record = [&](int filling, const CoupledDipoles& /*equations*/, const Solution& solution) {
      Collected<T>& collected = all[filling];
      place(outgoing_waves(target, far_field, solution.values, task.executor), collected.outgoing, 0,
            task.first);
      for (int j = 0; j < task.count; j++) {
        collected.losses[task.first + j] =
            losses_of(lattice, job.fillings[filling], solution.values.slice(j, 1));
        collected.residual_squares[task.first + j] = std::pow(solution.residual_norms[j], 2);
      }
      if (job.with_forms) {
        mix<T, double>(collected.moments.slice(task.first, task.count), 0, solution.values, 1, task.executor);
        mix<float, double>(collected.residuals.slice(task.first, task.count), 0, solution.residual,
                           1 / basis.target_norm, task.executor);
      }
      const std::scoped_lock lock(effort_mutex);
      add_effort(collected.effort, solution.effort);
    };
    solve_block(target, job.fillings, fields, basis.target_norm, job.schedule.solver, task.executor,
                task.progress, record);
  });

  std::vector<ModeAnswers> answers;
  for (size_t i = 0; i < all.size(); i++) {
    answers.push_back(assemble(target, job.fillings[i], basis, std::move(all[i]), executor));
  }
  return answers;
}

}  // namespace

std::vector<ModeAnswers> scatter_modes(const Target& target, const ModeJob& job, Executor& executor) {
  constexpr double kTightestInSingle = 1e-6;
  return job.tolerance >= kTightestInSingle ? scatter<float>(target, job, executor)
                                            : scatter<double>(target, job, executor);
}

}  // namespace wavescatter
