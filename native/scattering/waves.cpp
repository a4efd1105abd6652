#include "scattering/waves.h"

#include <mutex>

namespace wavescatter {
namespace {

// Fields that may share a block: their parts of one parity, under one list of compositions.
struct Family {
  Parity parity;
  size_t group;
  std::vector<int> fields;
};

std::vector<Family> families_of(const Lattice& lattice, const WaveJob& job) {
  const int group_size = job.light->count() / static_cast<int>(job.compositions.size());
  std::vector<Family> families;
  for (size_t group = 0; group < job.compositions.size(); group++) {
    for (const Parity parity : lattice.parities()) {
      Family family{parity, group, {}};
      for (int i = 0, field = static_cast<int>(group) * group_size; i < group_size; i++, field++) {
        if (job.light->excites(lattice, field, parity)) family.fields.push_back(field);
      }
      if (!family.fields.empty()) families.push_back(std::move(family));
    }
  }
  return families;
}

}  // namespace

std::vector<WaveAnswers> scatter_waves(const Target& target, const WaveJob& job, Executor& executor) {
  const Lattice& lattice = target.lattice();
  const int waves = job.light->count();
  std::optional<FarField> far_field;
  if (job.observed.outgoing) far_field.emplace(lattice, target.phases(), *job.observed.outgoing, executor);
  std::vector<WaveAnswers> answers(job.compositions[0].size());
  for (WaveAnswers& answer : answers) {
    answer.outgoing = Matrix(far_field ? far_field->modes() : 0, waves);
    answer.losses.resize(waves);
    answer.residuals.resize(waves);
    answer.moments.resize(job.observed.moments ? waves * lattice.rows() : 0);
  }

  // The groups differ too little to need preconditioners of their own.
  std::vector<std::shared_ptr<const Interaction>> bulks;
  for (const Composition& composition : job.compositions[0])
    bulks.push_back(Response::bulk_interaction_for(target, composition, job.schedule.solver, executor));
  const auto responses_of = [&](size_t group, const Executor& worker) {
    std::vector<Response> responses;
    for (size_t i = 0; i < answers.size(); i++) {
      Composition composition = job.compositions[group][i];
      composition.bulk = job.compositions[0][i].bulk;
      responses.emplace_back(target, std::move(composition), bulks[i], worker);
    }
    return responses;
  };
  const bool one_group = job.compositions.size() == 1;
  const std::vector<Response> common = one_group ? responses_of(0, executor) : std::vector<Response>();

  const std::vector<Family> families = families_of(lattice, job);
  std::vector<int> sizes;
  std::vector<int> parts(waves);
  for (const Family& family : families) {
    sizes.push_back(static_cast<int>(family.fields.size()));
    for (const int field : family.fields) parts[field]++;
  }
  // The parts of a wave are orthogonal, so the squares of their residuals add.
  const double volume = target.cells().volume();
  const Goal goal{job.tolerance * std::sqrt(volume / *std::max_element(parts.begin(), parts.end())),
                  Criterion::kEach};
  // Neighbouring waves are the two polarisations of one direction, which converge best together.
  const int unit = job.schedule.block_size > 1 && sizes[0] % 2 == 0 ? 2 : 1;
  std::mutex mutex;
  for_each_block(sizes, unit, job.schedule, executor, [&](const BlockTask& task) {
    const Family& family = families[task.family];
    const int* members = &family.fields[task.first];
    const std::vector<Response> own =
        one_group ? std::vector<Response>() : responses_of(family.group, task.executor);
    const std::vector<Response>& responses = one_group ? common : own;
    const Block<double> fields(lattice.pitch(), task.count);
    for (int j = 0; j < task.count; j++)
      job.light->sample(lattice, members[j], family.parity, fields.slice(j, 1), task.executor);
    const auto record = [&](int which, const Solution& solution) {
      WaveAnswers& answer = answers[which];
      std::vector<Losses> losses(task.count);
      for (int j = 0; j < task.count; j++)
        losses[j] = responses[which].losses(solution.values.slice(j, 1), task.executor);
      responses[which].scale(solution.values, task.executor);
      const Matrix overlaps =
          far_field ? far_field->project(solution.values, family.parity, task.executor) : Matrix();
      for (int j = 0; j < task.count && job.observed.moments; j++)
        lattice.export_column(solution.values.slice(j, 1), &answer.moments[members[j] * lattice.rows()]);
      const std::scoped_lock lock(mutex);
      for (int j = 0; j < task.count; j++) {
        const int wave = members[j];
        for (int mode = 0; mode < overlaps.rows; mode++)
          answer.outgoing(mode, wave) += times(target.radiation(), overlaps(mode, j));
        for (int measure = 0; measure < kLossMeasures; measure++)
          answer.losses[wave][measure] += losses[j][measure];
        answer.residuals[wave] =
            std::hypot(answer.residuals[wave], solution.residual_norms[j] / std::sqrt(volume));
      }
      answer.effort.add(solution.effort);
    };
    solve_block(target, responses, {fields, family.parity, Radiation::kOutgoing, goal}, job.schedule.solver,
                task, record);
  });
  return answers;
}

}  // namespace wavescatter
