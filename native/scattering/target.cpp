#include "scattering/target.h"

#include <cmath>

#include "krylov/starting_basis.h"

namespace wavescatter {
namespace {

constexpr Complex kI(0, 1);

template <typename Rule>
std::vector<Complex> mapped(std::vector<Complex> values, const Rule& rule) {
  for (size_t kind = 0; kind < values.size(); kind++) values[kind] = rule(values[kind], kind);
  return values;
}

}  // namespace

void prepare_preconditioners(const Target& target, std::vector<Filling>& fillings,
                             const SolverSettings& settings, const Executor& executor) {
  for (Filling& filling : fillings) {
    Bulk& bulk = filling.bulk;
    if (bulk.wave.kd == 0) continue;
    const bool single_only = settings.first_method == Method::kSingleCocg;
    bulk.interaction =
        make_interaction(target.product, target.lattice, bulk.wave, single_only, executor).outgoing;
  }
}

std::optional<Complex> CoupledDipoles::uniform_shift(const Lattice& lattice, const Filling& filling) {
  // The square of a larger shift would overflow in single precision.
  constexpr double kLeastPolarizability = 1e-12;
  const Complex first = filling.polarizabilities[lattice.kinds_in_use()[0]];
  if (!is_uniform(lattice, filling.polarizabilities) || std::abs(first) < kLeastPolarizability)
    return std::nullopt;
  return 1.0 / first;
}

CoupledDipoles::CoupledDipoles(const Lattice& lattice, const Operator& interaction, const Filling& filling) {
  const auto shift = uniform_shift(lattice, filling);
  const std::vector<Complex> roots =
      mapped(filling.polarizabilities, [&](Complex alpha, size_t) { return shift ? 1 : std::sqrt(alpha); });
  matrix_ =
      std::make_unique<Coupling>(lattice, interaction, std::vector<Complex>(roots.size(), shift.value_or(1)),
                                 mapped(roots, [](Complex root, size_t) { return kI * root; }));
  if (const Bulk& bulk = filling.bulk; bulk.interaction) {
    const auto unscaled = [&](Complex value, size_t kind) {
      return roots[kind] == 0.0 ? 0 : value / roots[kind];
    };
    preconditioner_ =
        std::make_unique<Coupling>(lattice, *bulk.interaction, mapped(mapped(bulk.local, unscaled), unscaled),
                                   mapped(bulk.outer, unscaled));
  }
  if (shift) return;
  roots_ = RowFactors(lattice, roots);
  residual_weights_.resize(lattice.pitch());
  for (Index i = 0; i < lattice.rows(); i++) {
    const double square = std::norm(roots[lattice.row_kinds()[i]]);
    residual_weights_[i] = square == 0 ? 0 : 1 / square;
  }
}

LinearSystem CoupledDipoles::system(Columns<double> sides, Goal goal) const {
  return {*matrix_, preconditioner_.get(), sides, goal, residual_weights_};
}

void CoupledDipoles::scale(Columns<double> columns, const Executor& executor) const {
  if (is_scaled()) roots_.multiply(columns, columns, executor);
}

void solve_block(const Target& target, Waves waves, const std::vector<Filling>& fillings,
                 Columns<double> fields, Goal goal, SolverSettings settings, Executor& executor,
                 const std::function<void(double)>& progress, const Delivery& deliver) {
  const bool standing = waves == Waves::kStanding;
  // What defeats COCG in standing waves is a resonance, and outgoing waves are the cure.
  if (standing) settings.last_method = std::max(settings.first_method, Method::kDoubleCocg);
  const Operator& interaction = *(standing ? target.interaction.standing : target.interaction.outgoing);
  const auto shift_of = [&](int filling) {
    return CoupledDipoles::uniform_shift(target.lattice, fillings[filling]).value_or(0);
  };
  std::vector<int> shared;
  std::vector<int> separate;
  for (int i = 0; i < static_cast<int>(fillings.size()); i++) {
    const bool shares = CoupledDipoles::uniform_shift(target.lattice, fillings[i]) &&
                        !fillings[i].bulk.interaction && (standing || fillings.size() > 1) &&
                        settings.first_method <= Method::kDoubleCocg;

    (shares ? shared : separate).push_back(i);
  }

  // Progress within a solve is the share of digits gained.
  const double solves = static_cast<double>(separate.size()) + (shared.empty() ? 0 : 1);
  double solves_done = 0;
  double first_shortfall = 1;
  const ShortfallListener listener = [&](double shortfall) {
    first_shortfall = std::max(first_shortfall, 2 * shortfall);
    progress((solves_done + 1 - std::log(std::max(shortfall, 1.0)) / std::log(2 * first_shortfall)) / solves);
  };

  const auto solve = [&](int filling, Solution guess, const SolverSettings& means) {
    const CoupledDipoles equations(target.lattice, interaction, fillings[filling]);
    const Block<double> scaled = equations.is_scaled() ? copy_of<double>(fields, executor) : Block<double>();
    equations.scale(scaled, executor);
    const LinearSystem system =
        equations.system(equations.is_scaled() ? scaled.slice(0, fields.count) : fields, goal);
    Solution solution = solve_system(system, std::move(guess), means, listener, executor);
    equations.scale(solution.values, executor);
    return solution;
  };
  const auto guess_together = [&](const std::vector<int>& group, const SolverSettings& means,
                                  const std::function<void(int filling, Solution guess)>& use) {
    if (group.empty()) return;
    std::vector<Complex> shifts(group.size());
    std::transform(group.begin(), group.end(), shifts.begin(), shift_of);
    const std::vector<double> unweighted;
    solve_shifted({interaction, nullptr, fields, goal, unweighted}, shifts, standing, means, listener,
                  executor, [&](int shift, Solution guess) { use(group[shift], std::move(guess)); });
  };

  for (const int filling : separate) {
    deliver(filling, solve(filling, {}, settings));
    solves_done++;
  }

  // Standing waves have undamped resonances. Near one they are huge, and single precision can neither hold
  // nor mend them, so those that miss their goal start again in double.
  std::vector<int> missed;
  int64_t products_lost = 0;
  SolverSettings only_check = settings;
  only_check.max_iterations = 0;
  guess_together(shared, settings, [&](int filling, Solution guess) {
    const bool may_restart = standing && guess.effort.iterations < settings.max_iterations;
    const Solution solution = solve(filling, std::move(guess), may_restart ? only_check : settings);
    if (!may_restart || Monitor::overall(solution.residual_norms, goal.criterion) <= goal.norm)
      return deliver(filling, solution);
    missed.push_back(filling);
    products_lost = solution.effort.products;
  });
  const SolverSettings in_double{Method::kDoubleCocg, settings.max_iterations, settings.window, 0,
                                 Method::kDoubleCocg};
  guess_together(missed, in_double, [&](int filling, Solution guess) {
    guess.effort.products += products_lost;
    deliver(filling, solve(filling, std::move(guess), in_double));
  });
  progress(1);
}

Losses losses_of(const Lattice& lattice, const Filling& filling, Columns<double> moments) {
  Losses losses{};
  const double* re = moments.re(0);
  const double* im = moments.im(0);
  for (Index i = 0; i < lattice.rows(); i++) {
    const Losses& weights = filling.loss_weights[lattice.row_kinds()[i]];
    for (int measure = 0; measure < kLossMeasures; measure++) {
      losses[measure] += weights[measure] * (re[i] * re[i] + im[i] * im[i]);
    }
  }
  return losses;
}

}  // namespace wavescatter
