#include "scattering/modes.h"

#include <cmath>
#include <mutex>

#include "dense/block_algebra.h"

#include "scattering/blocks.h"
#include "scattering/mode_assembly.h"
#include "scattering/plane_waves.h"

namespace wavescatter {
namespace {

constexpr int kUnsolvedAtOnce = 8;

Filling without_radiation(Filling filling) {
  for (size_t kind = 0; kind < filling.polarizabilities.size(); kind++) {
    Complex& alpha = filling.polarizabilities[kind];
    if (alpha == 0.0) continue;
    const Complex inverse((1.0 / alpha).real(), -filling.loss_weights[kind][0]);
    alpha = 1.0 / (inverse == 0.0 ? 1e-16 : inverse);
  }
  return filling;
}

// Adds fields from `first` on that are not solved, in the scaling of the residuals of the others.
void add_unsolved(const CoupledDipoles& equations, Columns<double> fields, int first, Sketch& residuals,
                  const Executor& executor) {
  if (!equations.is_scaled()) return residuals.set(first, fields, {});
  const Block<double> scaled = copy_of<double>(fields, executor);
  equations.scale(scaled, executor);
  residuals.set(first, scaled, equations.residual_weights());
}

}  // namespace

std::vector<ModeAnswers> scatter_modes(const Target& target, const ModeJob& job, Executor& executor) {
  const Lattice& lattice = target.lattice;
  const FarField far_field(lattice, target.kd, job.angular);
  const ModeBasis basis = mode_basis(lattice, far_field, job.tolerance, executor);
  const bool standing = job.waves == Waves::kStanding;
  std::vector<Filling> fillings;
  std::vector<Collected> all;
  for (const Filling& filling : job.fillings) {
    fillings.push_back(standing ? without_radiation(filling) : filling);
    all.push_back({Matrix(far_field.modes(), basis.kept), std::vector<double>(basis.kept),
                   std::vector<Losses>(basis.kept),
                   Block<double>(lattice.pitch(), job.keep_moments ? basis.kept : 0),
                   Sketch(lattice.pitch(), job.with_forms ? far_field.modes() : 0), Effort{}});
  }

  if (!standing) prepare_preconditioners(target, fillings, job.schedule.solver, executor);

  const auto equations_of = [&](size_t filling) {
    return CoupledDipoles(lattice, *target.interaction.standing, fillings[filling]);
  };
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
      if (job.with_forms)
        collected.residuals.set(task.first, solution.residual, equations_of(filling).residual_weights());
      const std::scoped_lock lock(effort_mutex);
      add_effort(collected.effort, solution.effort);
    };
    solve_block(target, standing ? Waves::kStanding : Waves::kOutgoing, fillings, fields,
                {basis.target_norm, Criterion::kPooled}, job.schedule.solver, task.executor, task.progress,
                record);
  });

  const int unsolved = job.with_forms ? far_field.modes() - basis.kept : 0;
  executor.for_each_task(
      ceil_div(unsolved, kUnsolvedAtOnce), job.schedule.most_workers, [&](Index task, Executor& worker) {
        const int first = basis.kept + static_cast<int>(task) * kUnsolvedAtOnce;
        const Block<double> fields(lattice.pitch(), std::min(kUnsolvedAtOnce, far_field.modes() - first));
        sample_fields(basis, first, far_field, fields, worker);
        for (size_t i = 0; i < all.size(); i++)
          add_unsolved(equations_of(i), fields, first, all[i].residuals, worker);
      });

  const ModeAssembly assembly(target, basis, job.with_forms, executor);
  std::vector<ModeAnswers> answers;
  for (size_t i = 0; i < all.size(); i++) {
    answers.push_back(standing ? assembly.from_standing(fillings[i], all[i])
                               : assembly.from_outgoing(all[i]));
  }
  return answers;
}

}  // namespace wavescatter
