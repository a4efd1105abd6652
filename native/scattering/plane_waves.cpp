#include "scattering/plane_waves.h"

#include <cmath>
#include <mutex>

#include "scattering/blocks.h"

namespace wavescatter {
namespace {

void sample(const Target& target, const PlaneWave& wave, Columns<double> field) {
  const Lattice& lattice = target.lattice;
  std::array<std::vector<Complex>, 3> phases;
  for (int axis = 0; axis < 3; axis++) {
    for (int i = 0; i < lattice.box()[axis]; i++) {
      phases[axis].push_back(std::polar(1.0, target.kd * wave.direction[axis] * (i - lattice.centre(axis))));
    }
  }
  for (Index i = 0; i < lattice.count(); i++) {
    const Site& site = lattice.sites()[i];
    const Complex phase = phases[0][site[0]] * phases[1][site[1]] * phases[2][site[2]];
    for (int c = 0; c < 3; c++) {
      const Complex value = phase * wave.field[c];
      field.re(0)[c * lattice.count() + i] = value.real();
      field.im(0)[c * lattice.count() + i] = value.imag();
    }
  }
}

}  // namespace

void add_effort(Effort& total, const Effort& block) {
  total.iterations = std::max(total.iterations, block.iterations);
  total.products += block.products;
}

std::vector<PlaneWaveAnswers> scatter_plane_waves(const Target& target, const PlaneWaveJob& job,
                                                  Executor& executor) {
  const Lattice& lattice = target.lattice;
  const FarField far_field(lattice, target.kd, job.angular);
  const int waves = static_cast<int>(job.waves.size());
  const int run_length = waves / static_cast<int>(job.fillings.size());
  const double field_norm = std::sqrt(static_cast<double>(lattice.count()));
  std::vector<PlaneWaveAnswers> answers(job.fillings[0].size());
  for (PlaneWaveAnswers& answer : answers) {
    answer.outgoing = Matrix(far_field.modes(), waves);
    answer.losses.resize(waves);
    answer.residuals.resize(waves);
    answer.moments.resize(job.keep_moments ? waves * lattice.rows() : 0);
  }

  Schedule schedule = job.schedule;
  const bool one_run = job.fillings.size() == 1;
  if (!one_run) schedule.block_size = std::min(schedule.block_size, run_length);
  // Neighbouring waves are the two polarisations of one direction, which converge best together.
  const int unit = run_length % 2 == 0 && schedule.block_size > 1 ? 2 : 1;
  std::vector<Filling> first_run = job.fillings[0];
  prepare_preconditioners(target, first_run, schedule.solver, executor);
  std::mutex effort_mutex;
  for_each_block(waves, unit, schedule, executor, [&](const BlockTask& task) {
    std::vector<Filling> fillings = job.fillings[task.first / run_length];
    // The runs differ too little to need preconditioners of their own.
    for (size_t i = 0; i < fillings.size(); i++) fillings[i].bulk = first_run[i].bulk;
    const Block<double> fields(lattice.pitch(), task.count);
    for (int j = 0; j < task.count; j++) sample(target, job.waves[task.first + j], fields.slice(j, 1));
    const auto record = [&](int filling, const Solution& solution) {
      PlaneWaveAnswers& answer = answers[filling];
      place(target.radiation() * far_field.project(solution.values, task.executor), answer.outgoing, 0,
            task.first);
      for (int j = 0; j < task.count; j++) {
        const Columns<double> moments = solution.values.slice(j, 1);
        const Index wave = task.first + j;
        answer.losses[wave] = losses_of(lattice, fillings[filling], moments);
        answer.residuals[wave] = solution.residual_norms[j] / field_norm;
        if (job.keep_moments) lattice.export_column(moments, &answer.moments[wave * lattice.rows()]);
      }
      const std::scoped_lock lock(effort_mutex);
      add_effort(answer.effort, solution.effort);
    };
    solve_block(target, Waves::kOutgoing, fillings, fields, {job.tolerance * field_norm, Criterion::kEach},
                schedule.solver, task.executor, task.progress, record);
  });
  return answers;
}

}  // namespace wavescatter
