// The basis obeys A·V(j) = V(j−1)·above + V(j)·centre + V(j+1)·below, whatever the shift. Each shift
// factorises its own block tridiagonal matrix as it grows, which gives it a search direction and a solution.
//
// Updating those for every shift in every step would cost far more than the product. Only the small factors
// of each step are kept instead. When a window of basis blocks is full, they give the coefficients of one
// matrix product.

#include <utility>

#include "krylov/basis_algebra.h"
#include "krylov/iterations.h"

namespace wavescatter {
namespace {

// A set of vectors as (the direction last formed)·earlier + (the window)·recent.
struct Deferred {
  Matrix earlier;
  Matrix recent;
};

// direction = basis block·inverse_pivot + previous direction·carry, and solution += direction·weights.
struct StepFactors {
  Matrix inverse_pivot;
  Matrix carry;
  Matrix weights;
};

struct ShiftState {
  Complex shift;
  Matrix inverse_pivot;
  // The residual is the newest basis block times this.
  Matrix weights;
  // Since the vectors were last formed.
  std::vector<StepFactors> pending;
  Deferred direction;
  Deferred solution;
  int steps = 0;
  bool active = true;
};

// The sum over the steps of each direction times amount(step), by a recurrence from the last step back.
template <typename Amount>
Deferred sum_of_directions(const std::vector<StepFactors>& steps, int columns, const Amount& amount) {
  const int width = steps[0].carry.rows;
  Deferred sum{Matrix(width, columns), Matrix(static_cast<int>(steps.size()) * width, columns)};
  for (int step = static_cast<int>(steps.size()) - 1; step >= 0; step--) {
    const Matrix total = amount(step, std::move(sum.earlier));
    place(steps[step].inverse_pivot * total, sum.recent, step * width, 0);
    sum.earlier = steps[step].carry * total;
  }
  return sum;
}

struct Recurrence {
  Matrix above;
  Matrix centre;
  Matrix previous_below;
  Matrix below;
};

void advance(ShiftState& state, const Recurrence& step, const Matrix& one) {
  auto inverse =
      solve(state.shift * one - step.centre - step.previous_below * state.inverse_pivot * step.above, one);
  state.active = inverse.has_value();
  if (!inverse) return;
  state.steps++;
  state.inverse_pivot = *inverse;
  Matrix weights = step.below * (*inverse * state.weights);
  Matrix carry = step.above * *inverse;
  state.pending.push_back(
      {std::move(*inverse), std::move(carry), std::exchange(state.weights, std::move(weights))});
}

template <typename T>
class ShiftedSolutions {
 public:
  ShiftedSolutions(const std::vector<Complex>& shifts, const Matrix& weights, Index pitch,
                   const BasisAlgebra<T>& algebra)
      : algebra_(algebra),
        width_(weights.rows),
        sides_(weights.columns),
        solutions_(pitch, static_cast<int>(shifts.size()) * sides_) {
    for (const Complex shift : shifts)
      states_.push_back({shift, Matrix(width_, width_), weights, {}, {}, {}});
  }

  // Returns the residual norms of the shifts that were still active.
  std::vector<double> step(const Recurrence& recurrence, const Matrix& gram, const Monitor& monitor) {
    std::vector<double> all;
    const Matrix one = identity(width_);
    for (ShiftState& state : states_) {
      if (state.active) advance(state, recurrence, one);
      if (!state.active) continue;
      const std::vector<double> norms = column_norms(gram, state.weights);
      state.active = !monitor.is_converged(norms) && !monitor.is_breakdown(norms);
      if (state.active) all.insert(all.end(), norms.begin(), norms.end());
    }
    return all;
  }

  void form(Columns<T> window, bool last, const Executor& executor) {
    const int count = static_cast<int>(states_.size());
    for (ShiftState& state : states_) {
      const std::vector<StepFactors>& steps = state.pending;
      if (steps.empty()) continue;
      state.solution = sum_of_directions(
          steps, sides_, [&](int step, Matrix later) { return std::move(later) + steps[step].weights; });
      if (last || !state.active) continue;
      state.direction = sum_of_directions(steps, width_, [&](size_t step, Matrix later) {
        return step + 1 == steps.size() ? identity(width_) : std::move(later);
      });
    }
    for (int i = 0; i < count && directions_.count > 0; i++) {
      if (states_[i].pending.empty()) continue;
      const Columns<T> direction = directions_.slice(i * width_, width_);
      add_product<T>(solutions_.slice(i * sides_, sides_), direction, states_[i].solution.earlier, executor);
      if (!last && states_[i].active)
        assign_product<T>(direction, direction, states_[i].direction.earlier, executor);
    }
    add_recent(solutions_, &ShiftState::solution, window);
    if (last) return;
    if (directions_.count == 0) directions_ = Block<T>(window.pitch, count * width_);
    add_recent(directions_, &ShiftState::direction, window);
    for (ShiftState& state : states_) {
      state.pending.clear();
      state.direction = state.solution = {};
    }
  }

  ShiftedResult<T> release() {
    ShiftedResult<T> result{std::move(solutions_), {}};
    for (const ShiftState& state : states_) result.steps.push_back(state.steps);
    return result;
  }

 private:
  // Neighbouring shifts go in one product, unless they ended too far apart for that to pay.
  void add_recent(Columns<T> all, Deferred ShiftState::*member, Columns<T> window) {
    constexpr int kColumnsPerProduct = 24;
    const int count = static_cast<int>(states_.size());
    const int each = all.count / count;
    for (int first = 0, end = 0; first < count; first = std::max(end, first + 1)) {
      int depth = 0;
      for (end = first;
           end < count && (states_[end].*member).recent.rows > 0 && (end - first) * each < kColumnsPerProduct;
           end++) {
        depth = std::max(depth, (states_[end].*member).recent.rows);
      }
      if (depth == 0) continue;
      Matrix coefficients(depth, (end - first) * each);
      for (int i = first; i < end; i++)
        place((states_[i].*member).recent, coefficients, 0, (i - first) * each);
      algebra_.add_to(all.slice(first * each, coefficients.columns),
                      window.slice(0, algebra_.columns_for(depth)), coefficients);
    }
  }

  const BasisAlgebra<T>& algebra_;
  int width_;
  int sides_;
  std::vector<ShiftState> states_;
  Block<T> solutions_;
  Block<T> directions_;
};

}  // namespace

template <typename T>
ShiftedResult<T> shifted_lanczos(const Operator& matrix, const std::vector<Complex>& shifts,
                                 StartingBasis<T> start, int window, Monitor& monitor, Executor& executor) {
  const int width = start.basis.count;
  const int capacity = std::max(2, window / width);
  // Slot 0 holds the block before the window, and the slot after the window the block being built.
  const Block<T> basis(start.basis.pitch, (capacity + 2) * width, Content::kArbitrary);
  const auto slot = [&](int index) { return basis.slice(index * width, width); };
  assign<T, T>(slot(1), start.basis, executor);
  start.basis = {};
  const int vectors = start.weights.rows;
  const BasisAlgebra<T> algebra(vectors > width, executor);
  ShiftedSolutions<T> solutions(shifts, start.weights, basis.pitch, algebra);
  Recurrence step{Matrix(vectors, vectors), {}, Matrix(vectors, vectors), {}};
  Matrix form = algebra.usable_form(algebra.form(slot(1), slot(1)));
  monitor.start(column_norms(identity(vectors), start.weights));

  bool first_step = true;
  for (int newest = 1;; newest++) {
    const Columns<T> next = slot(newest + 1);
    clear_padding(next);
    monitor.apply<T>(matrix, slot(newest), next, executor);
    if (!std::exchange(first_step, false)) algebra.subtract(next, slot(newest - 1), step.above);
    const auto centre = solve(form, algebra.form(slot(newest), next));
    if (!centre) break;
    step.centre = *centre;
    algebra.subtract(next, slot(newest), step.centre);
    const auto block = algebra.normalise(next);
    if (!block) break;
    step.below = block->factor;
    if (!monitor.goes_on(solutions.step(step, block->gram, monitor))) break;

    const auto above = solve(form, transpose(step.below) * block->form);
    if (!above) break;
    step.above = *above;
    step.previous_below = step.below;
    form = block->form;
    if (newest == capacity) {
      solutions.form(basis.slice(width, capacity * width), false, executor);
      assign<T, T>(basis.slice(0, 2 * width), basis.slice(capacity * width, 2 * width), executor);
      newest = 0;
    }
  }
  solutions.form(basis.slice(width, capacity * width), true, executor);
  return solutions.release();
}

template ShiftedResult<float> shifted_lanczos(const Operator&, const std::vector<Complex>&,
                                              StartingBasis<float>, int, Monitor&, Executor&);
template ShiftedResult<double> shifted_lanczos(const Operator&, const std::vector<Complex>&,
                                               StartingBasis<double>, int, Monitor&, Executor&);

}  // namespace wavescatter
