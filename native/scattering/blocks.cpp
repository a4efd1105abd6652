#include "scattering/blocks.h"

#include <mutex>
#include <numeric>

namespace wavescatter {

void for_each_block(const std::vector<int>& sizes, int unit, const Schedule& schedule, Executor& executor,
                    const std::function<void(const BlockTask&)>& run) {
  std::vector<Index> units;
  std::vector<Index> blocks;
  for (const int size : sizes) {
    units.push_back(ceil_div(size, unit));
    blocks.push_back(ceil_div(units.back(), std::max(1, schedule.block_size / unit)));
  }
  const Index fewest = std::accumulate(blocks.begin(), blocks.end(), Index{0});
  int workers = static_cast<int>(std::min<Index>({fewest, schedule.most_workers, executor.threads()}));
  if (workers == 0) return;
  while (executor.threads() % workers > executor.threads() / 8) workers--;
  // Every worker gets as many blocks as the others, by splitting the widest.
  for (Index total = fewest; total % workers != 0; total++) {
    size_t widest = 0;
    for (size_t i = 1; i < sizes.size(); i++) {
      if (units[i] * blocks[widest] > units[widest] * blocks[i] || blocks[widest] == 0) widest = i;
    }
    blocks[widest] = std::min(units[widest], blocks[widest] + 1);
  }
  std::vector<std::array<int, 3>> tasks;
  for (size_t family = 0; family < sizes.size(); family++) {
    const auto start = [&](Index block) {
      return std::min(sizes[family], static_cast<int>(units[family] * block / blocks[family] * unit));
    };
    for (Index block = 0; block < blocks[family]; block++)
      tasks.push_back({static_cast<int>(family), start(block), start(block + 1) - start(block)});
  }
  // The first blocks of a family hold its strongest fields, and long tasks should not come last.
  std::stable_sort(tasks.begin(), tasks.end(), [](const auto& a, const auto& b) { return a[1] < b[1]; });

  std::mutex mutex;
  double finished = 0;
  executor.for_each_task(static_cast<Index>(tasks.size()), workers, [&](Index at, Executor& worker) {
    double reported = 0;
    const std::function<void(double)> progress = [&](double fraction) {
      if (fraction <= reported) return;
      const std::scoped_lock lock(mutex);
      finished += fraction - reported;
      reported = fraction;
      worker.control().set_progress(std::min(1.0, finished / static_cast<double>(tasks.size())));
    };
    run({tasks[at][0], tasks[at][1], tasks[at][2], worker, progress});
  });
}

void solve_block(const Target& target, const std::vector<Response>& responses, const FieldBlock& block,
                 SolverSettings settings, const BlockTask& task, const Delivery& deliver) {
  Executor& executor = task.executor;
  const bool standing = block.radiation == Radiation::kStanding;
  const bool may_share = (standing || responses.size() > 1) && settings.window > 0;
  std::vector<int> shared;
  std::vector<int> separate;
  for (int i = 0; i < static_cast<int>(responses.size()); i++)
    (may_share && responses[i].shareable_shift() ? shared : separate).push_back(i);

  // Progress within a solve is the share of digits gained.
  const double solves = static_cast<double>(separate.size()) + (shared.empty() ? 0 : 1);
  double solves_done = 0;
  double first_shortfall = 1;
  const ShortfallListener listener = [&](double shortfall) {
    first_shortfall = std::max(first_shortfall, 2 * shortfall);
    task.progress((solves_done + 1 - std::log(std::max(shortfall, 1.0)) / std::log(2 * first_shortfall)) /
                  solves);
  };

  Block<double> scaled;
  const auto sides_for = [&](const Response& response) {
    if (!response.is_scaled()) return block.fields;
    scaled = copy_of<double>(block.fields, executor);
    response.scale(scaled, executor);
    return scaled.slice(0, scaled.count);
  };
  const auto solve = [&](int which, Columns<double> sides, Solution guess, const SolverSettings& means) {
    const Response& response = responses[which];
    const auto matrix = response.matrix(block.radiation, block.parity);
    const auto preconditioner = response.preconditioner(block.parity);
    return solve_system({*matrix, preconditioner.get(), sides, block.goal, response.residual_weights()},
                        std::move(guess), means, listener, executor);
  };
  for (const int which : separate) {
    deliver(which, solve(which, sides_for(responses[which]), {}, settings));
    solves_done++;
  }
  if (shared.empty()) return task.progress(1);

  const Columns<double> sides = sides_for(responses[shared[0]]);
  const auto guess_together = [&](const std::vector<int>& group, const SolverSettings& means,
                                  const std::function<void(int which, Solution guess)>& use) {
    if (group.empty()) return;
    std::vector<Complex> shifts(group.size());
    std::transform(group.begin(), group.end(), shifts.begin(),
                   [&](int which) { return responses[which].shareable_shift().value_or(0); });
    const auto matrix = target.shifted_part(block.radiation, block.parity);
    solve_shifted({*matrix, nullptr, sides, block.goal, responses[group[0]].residual_weights()}, shifts,
                  standing, means, listener, executor,
                  [&](int shift, Solution guess) { use(group[shift], std::move(guess)); });
  };

  // Standing waves have undamped resonances. Near one they are huge, and single precision can neither hold
  // nor mend them, so those that miss their goal start again in double.
  std::vector<int> missed;
  int64_t products_lost = 0;
  SolverSettings only_check = settings;
  only_check.max_iterations = 0;
  guess_together(shared, settings, [&](int which, Solution guess) {
    const bool may_restart = standing && guess.effort.iterations < settings.max_iterations;
    const Solution solution = solve(which, sides, std::move(guess), may_restart ? only_check : settings);
    if (!may_restart || Monitor::overall(solution.residual_norms, block.goal.criterion) <= block.goal.norm)
      return deliver(which, solution);
    missed.push_back(which);
    products_lost = solution.effort.products;
  });
  const SolverSettings in_double{{settings.attempts.back()}, settings.max_iterations, settings.window, 0};
  guess_together(missed, in_double, [&](int which, Solution guess) {
    guess.effort.products += products_lost;
    guess.effort.fallbacks.insert("lanczos-double");
    deliver(which, solve(which, sides, std::move(guess), in_double));
  });
  task.progress(1);
}

}  // namespace wavescatter
