#include "scattering/modes.h"

namespace wavescatter {

ModeSolver::ModeSolver(std::shared_ptr<const Target> target, ModeJob job, Executor& executor)
    : target_(std::move(target)),
      job_(std::move(job)),
      far_field_(target_->lattice(), target_->phases(), job_.angular, executor),
      // A worker's block has room for several fields of the Gram matrix.
      basis_(mode_basis(*target_, far_field_, job_.tolerance,
                        4 * job_.schedule.most_workers * job_.schedule.block_size, executor)) {
  const Index pitch = target_->lattice().pitch();
  for (const Composition& given : job_.compositions) {
    const Composition composition =
        job_.radiation == Radiation::kStanding ? given.without_radiation() : given;
    responses_.emplace_back(
        *target_, composition,
        Response::bulk_interaction_for(*target_, composition, job_.schedule.solver, executor), executor);
    collected_.push_back({Matrix(far_field_.modes(), basis_.kept), std::vector<double>(basis_.kept),
                          std::vector<Losses>(basis_.kept),
                          Block<double>(pitch, job_.keep_moments ? basis_.kept : 0),
                          Sketch(pitch, job_.with_forms ? far_field_.modes() : 0), Effort{}});
  }
}

void ModeSolver::for_blocks(int first, int count, Executor& executor,
                            const std::function<void(int, Columns<double>, const BlockTask&)>& run) const {
  std::vector<int> starts;
  std::vector<int> sizes;
  for (int field = first; field < first + count; field++) {
    if (field == first || basis_.parities[field] != basis_.parities[field - 1]) {
      starts.push_back(field);
      sizes.push_back(0);
    }
    sizes.back()++;
  }
  const int unit = job_.radiation == Radiation::kStanding ? 2 : 1;
  for_each_block(sizes, unit, job_.schedule, executor, [&](const BlockTask& task) {
    const Block<double> fields(target_->lattice().pitch(), task.count);
    sample_fields(basis_, starts[task.family] + task.first, far_field_, fields, task.executor);
    run(starts[task.family] + task.first, fields, task);
  });
}

// Calls visit(numbers, count) for all that a solve leaves of one field, but for its sketch.
template <typename Visit>
void ModeSolver::for_stored_parts(int field, const Visit& visit) {
  for (Collected& collected : collected_) {
    visit(reinterpret_cast<double*>(collected.overlaps.column(field)), Index{2} * far_field_.modes());
    visit(&collected.residual_squares[field], 1);
    visit(collected.losses[field].data(), kLossMeasures);
    if (job_.keep_moments) visit(collected.unknowns.re(field), 2 * collected.unknowns.pitch);
  }
}

// Stored numbers are, for each field, its coefficients, its parts and its sketches; and then the efforts.
std::vector<double> ModeSolver::solve(int first, int count, bool stores, Executor& executor) {
  require(first >= 0 && count >= 0 && first <= basis_.kept - count,
          "the range of fields lies outside the basis");
  std::vector<Effort> efforts(collected_.size());
  for_blocks(first, count, executor, [&](int start, Columns<double> fields, const BlockTask& task) {
    const Parity parity = basis_.parities[start];
    const auto record = [&](int which, const Solution& solution) {
      Collected& collected = collected_[which];
      const Response& response = responses_[which];
      for (int j = 0; j < task.count; j++) {
        collected.residual_squares[start + j] = std::pow(solution.residual_norms[j], 2);
        if (job_.radiation == Radiation::kOutgoing)
          collected.losses[start + j] = response.losses(solution.values.slice(j, 1), task.executor);
      }
      if (job_.keep_moments)
        assign<double, double>(collected.unknowns.slice(start, task.count), solution.values, task.executor);
      if (job_.with_forms) collected.residuals.set(start, solution.residual, response.residual_weights());
      response.scale(solution.values, task.executor);
      place(far_field_.project(solution.values, parity, task.executor), collected.overlaps, 0, start);
      const std::scoped_lock lock(effort_mutex_);
      efforts[which].add(solution.effort);
    };
    solve_block(*target_, responses_,
                {fields, parity, job_.radiation, {basis_.target_norm, Criterion::kPooled}},
                job_.schedule.solver, task, record);
  });

  std::vector<double> stored;
  const auto append = [&](const double* values, Index size) {
    stored.insert(stored.end(), values, values + size);
  };
  for (int field = first; stores && field < first + count; field++) {
    append(reinterpret_cast<const double*>(basis_.fields.column(field)), Index{2} * far_field_.modes());
    for_stored_parts(field, append);
    for (size_t i = 0; job_.with_forms && i < collected_.size(); i++) {
      const Sketch& sketch = collected_[i].residuals;
      stored.resize(stored.size() + sketch.stored_size());
      sketch.store(field, &stored[stored.size() - sketch.stored_size()]);
    }
  }
  const std::scoped_lock lock(effort_mutex_);
  for (size_t i = 0; i < efforts.size(); i++) {
    collected_[i].effort.add(efforts[i]);
    stored.insert(stored.end(), {1.0 * efforts[i].iterations, static_cast<double>(efforts[i].products)});
  }
  return stored;
}

bool ModeSolver::restore(int first, int count, const std::vector<double>& stored) {
  constexpr double kSameField = 1e-10;
  require(first >= 0 && count > 0 && first <= basis_.kept - count,
          "the range of fields lies outside the basis");
  const Index coefficients = Index{2} * far_field_.modes();
  const auto compositions = static_cast<Index>(collected_.size());
  Index per_field =
      coefficients + (job_.with_forms ? compositions * collected_[0].residuals.stored_size() : 0);
  for_stored_parts(first, [&](double*, Index size) { per_field += size; });
  if (static_cast<Index>(stored.size()) != count * per_field + 2 * compositions) return false;
  for (int i = 0; i < count; i++) {
    const auto* own = reinterpret_cast<const double*>(basis_.fields.column(first + i));
    const auto is_near = [](double a, double b) { return std::abs(a - b) < kSameField; };
    if (!std::equal(own, own + coefficients, &stored[i * per_field], is_near)) return false;
  }
  const double* next = stored.data();
  for (int field = first; field < first + count; field++) {
    next += coefficients;
    for_stored_parts(field, [&](double* values, Index size) {
      std::copy_n(next, size, values);
      next += size;
    });
    for (size_t i = 0; job_.with_forms && i < collected_.size(); i++) {
      collected_[i].residuals.restore(field, next);
      next += collected_[i].residuals.stored_size();
    }
  }
  for (Collected& collected : collected_) {
    collected.effort.add({static_cast<int>(next[0]), static_cast<int64_t>(next[1]), {}, {}});
    next += 2;
  }
  return true;
}

std::vector<ModeAnswers> ModeSolver::finish(Executor& executor) {
  // A field that is not solved is its own residual.
  const int unsolved = job_.with_forms ? far_field_.modes() - basis_.kept : 0;
  for_blocks(basis_.kept, unsolved, executor, [&](int start, Columns<double> fields, const BlockTask& task) {
    for (size_t i = 0; i < collected_.size(); i++) {
      const Block<double> sides = copy_of<double>(fields, task.executor);
      responses_[i].scale(sides, task.executor);
      collected_[i].residuals.set(start, sides, responses_[i].residual_weights());
    }
  });
  const ModeAssembly assembly(*target_, basis_, job_.with_forms, executor);
  std::vector<ModeAnswers> answers;
  for (size_t i = 0; i < collected_.size(); i++) {
    answers.push_back(job_.radiation == Radiation::kStanding
                          ? assembly.from_standing(responses_[i], collected_[i])
                          : assembly.from_outgoing(collected_[i]));
  }
  return answers;
}

}  // namespace wavescatter
