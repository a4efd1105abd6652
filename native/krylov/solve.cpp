#include "krylov/solve.h"

#include <utility>

#include "krylov/iterations.h"

namespace wavescatter {
namespace {

// Columns that already meet the goal take no part in a round, which would flatter the rms of the rest.
Criterion criterion_for(const Goal& goal, const std::vector<double>& norms) {
  const bool all_take_part =
      std::all_of(norms.begin(), norms.end(), [&](double norm) { return norm > goal.norm; });
  return all_take_part ? goal.criterion : Criterion::kEach;
}

// Whether the rounding of a single-precision product is lost beside the goal, to whose square it only adds.
bool is_checked_in_single(const LinearSystem& system, const SolverSettings& settings,
                          const Executor& executor) {
  const double most_gain = settings.single_gain / 30;
  return system.goal.criterion == Criterion::kPooled &&
         Monitor::worst(norms_of<double>(system.sides, executor)) < most_gain * system.goal.norm;
}

class Refinement {
 public:
  Refinement(const LinearSystem& system, Solution guess, const SolverSettings& settings, Executor& executor)
      : system_(system),
        executor_(executor),
        checked_in_single_(is_checked_in_single(system, settings, executor)),
        state_(std::move(guess)) {
    if (state_.values.count > 0) {
      measure(true);
      if (shortfall() < HUGE_VAL) return;
    }
    state_.values = Block<double>(system.sides.pitch, system.sides.count);
    measure(false);
  }

  double shortfall() const {
    return Monitor::overall(state_.residual_norms, system_.goal.criterion) / system_.goal.norm;
  }
  Criterion criterion() const { return criterion_for(system_.goal, state_.residual_norms); }
  Effort& effort() { return state_.effort; }
  Solution release() { return std::move(state_); }

  // Runs one round, and undoes it if it leaves a shortfall above `most_shortfall`.
  template <typename T, typename Iteration>
  void correct(const Iteration& iterate, BasisForm form, Monitor& monitor,
               const std::function<double()>& most_shortfall) {
    const InnerProducts gram = inner_products<double>(state_.residual, state_.residual, executor_);
    const std::vector<double> goals = goals_in<T>(norms_of(gram));
    StartingBasis<T> start = starting_basis<T>(state_.residual, gram, goals, form, executor_);
    state_.residual = {};
    const Block<T> correction = iterate(system_.matrix, std::move(start), monitor, executor_);
    if (Monitor::worst(norms_of<T>(correction, executor_)) == HUGE_VAL) {
      measure(true);
      return;
    }
    add(correction, goals, 1);
    if (shortfall() > most_shortfall()) add(correction, goals, -1);
  }

 private:
  template <typename T>
  std::vector<double> goals_in(const std::vector<double>& norms) const {
    const double margin = system_.row_weights.empty() ? 1 : tuning::kWeightedGoalMargin;
    std::vector<double> goals(norms.size());
    for (size_t j = 0; j < goals.size(); j++) {
      const double weighted = state_.residual_norms[j];
      goals[j] = weighted > system_.goal.norm ? margin * system_.goal.norm * norms[j] / weighted : norms[j];
    }
    return reachable<T>(goals, norms);
  }

  template <typename T>
  void add(Columns<T> correction, const std::vector<double>& goals, double sign) {
    for (int j = 0; j < correction.count; j++) {
      mix<double, T>(state_.values.slice(j, 1), 1, correction.slice(j, 1), sign * goals[j], executor_);
    }
    measure(true);
  }

  void measure(bool has_values) {
    Block<double>& residual = state_.residual;
    if (residual.count == 0)
      residual = Block<double>(system_.sides.pitch, system_.sides.count, Content::kArbitrary);
    if (has_values) {
      clear_padding<double>(residual);
      checked_in_single_ ? apply_in_single<double>(system_.matrix, state_.values, residual, executor_)
                         : system_.matrix.apply(state_.values, residual, executor_);
      state_.effort.products += residual.count;
      mix<double, double>(residual, -1, system_.sides, 1, executor_);
    } else {
      assign<double, double>(residual, system_.sides, executor_);
    }
    state_.residual_norms = norms_of<double>(residual, executor_);
    for (int j = 0; j < residual.count && !system_.row_weights.empty(); j++) {
      double square = 0;
      for (Index i = 0; i < residual.pitch; i++) {
        square += system_.row_weights[i] * std::norm(Complex(residual.re(j)[i], residual.im(j)[i]));
      }
      state_.residual_norms[j] = std::sqrt(square);
    }
  }

  const LinearSystem& system_;
  Executor& executor_;
  bool checked_in_single_;
  Solution state_;
};

template <typename T>
void run_shifted(const LinearSystem& system, const std::vector<Complex>& shifts, const InnerProducts& gram,
                 BasisForm form, const SolverSettings& settings, const ShortfallListener& listener,
                 Executor& executor, const std::function<void(int, Solution)>& deliver) {
  const int sides = system.sides.count;
  const std::vector<double> goals =
      reachable<T>(std::vector<double>(sides, system.goal.norm), norms_of(gram));
  Effort effort;
  Monitor monitor(effort, settings.max_iterations,
                  std::is_same_v<T, float> ? Precision::kSingle
                                           : std::max(settings.attempts[0].precision, Precision::kRelaxed),
                  criterion_for(system.goal, norms_of(gram)), listener);
  const auto [solutions, steps] = shifted_lanczos<T>(
      system.matrix, shifts, starting_basis<T>(system.sides, gram, goals, form, executor),
      settings.window * static_cast<int>(sizeof(float)) / static_cast<int>(sizeof(T)), monitor, executor);
  for (int shift = 0; shift < static_cast<int>(shifts.size()); shift++) {
    Block<double> values(solutions.pitch, sides, Content::kArbitrary);
    for (int j = 0; j < sides; j++) {
      assign<double, T>(values.slice(j, 1), solutions.slice(shift * sides + j, 1), executor, goals[j]);
    }
    deliver(shift, {std::move(values), {}, {}, {steps[shift], effort.products, {"lanczos"}, {}}});
  }
}

}  // namespace

Solution solve_system(const LinearSystem& system, Solution guess, const SolverSettings& settings,
                      const ShortfallListener& listener, Executor& executor) {
  Refinement refinement(system, std::move(guess), settings, executor);
  const auto exhausted = [&] { return refinement.effort().iterations >= settings.max_iterations; };
  Effort& effort = refinement.effort();
  const bool continues = !effort.methods.empty();
  if (!continues) effort.methods.insert(settings.attempts[0].name);
  bool takes_over = continues && refinement.shortfall() > tuning::kMostSharedDrift;
  auto attempt = settings.attempts.begin();
  while (attempt != settings.attempts.end() && refinement.shortfall() > 1 && !exhausted()) {
    require(system.matrix.is_symmetric() || attempt->iteration == Iteration::kBicgstab,
            "this iteration needs a symmetric matrix");
    if (takes_over) effort.fallbacks.insert(attempt->name);
    const double before = refinement.shortfall();
    Monitor monitor(effort, settings.max_iterations, attempt->precision, refinement.criterion(), listener);
    // A solve cut short keeps its last iterate: the residual of these methods is no measure of how far they
    // got.
    const auto most_shortfall = [&] { return exhausted() ? HUGE_VAL : before; };
    const Operator* preconditioner = attempt->preconditioned ? system.preconditioner : nullptr;
    const auto cocg = [&](const Operator& matrix, auto start, Monitor& watch, Executor& worker) {
      return block_cocg(matrix, preconditioner, std::move(start), watch, worker);
    };
    if (attempt->iteration != Iteration::kCocg) {
      const auto iterate = attempt->iteration == Iteration::kBicgstab ? block_bicgstab : normal_equations;
      refinement.correct<double>(iterate, BasisForm::kAny, monitor, most_shortfall);
    } else if (attempt->precision == Precision::kSingle) {
      refinement.correct<float>(cocg, BasisForm::kBilinear, monitor, most_shortfall);
    } else {
      refinement.correct<double>(cocg, BasisForm::kBilinear, monitor, most_shortfall);
    }
    const bool served = monitor.converged() || attempt->precision == Precision::kDouble;
    if (served && refinement.shortfall() < before / 2) continue;
    ++attempt;
    takes_over = true;
  }
  return refinement.release();
}

void solve_shifted(const LinearSystem& system, const std::vector<Complex>& shifts, bool real,
                   const SolverSettings& settings, const ShortfallListener& listener, Executor& executor,
                   const std::function<void(int, Solution)>& deliver) {
  require(system.matrix.is_symmetric(), "a shared Krylov space needs a symmetric matrix");
  const InnerProducts gram = inner_products<double>(system.sides, system.sides, executor);
  const double gain = Monitor::overall(norms_of(gram), system.goal.criterion) / system.goal.norm;
  const BasisForm form = real ? BasisForm::kPaired : BasisForm::kBilinear;
  if (gain <= 1) {
    for (int shift = 0; shift < static_cast<int>(shifts.size()); shift++)
      deliver(shift, {{}, {}, {}, {0, 0, {"lanczos"}, {}}});
  } else if (gain <= settings.single_gain) {
    run_shifted<float>(system, shifts, gram, form, settings, listener, executor, deliver);
  } else {
    run_shifted<double>(system, shifts, gram, form, settings, listener, executor, deliver);
  }
}

}  // namespace wavescatter
