#pragma once

#include <functional>
#include <vector>

#include "periodic/profiles.h"
#include "periodic/special.h"
#include "runtime/executor.h"

namespace wavescatter::periodic {

// A tensor at each offset (xs[i], ys[j]) of each level, to which parts of a lattice sum are added.
class Table {
 public:
  Table(const Repeat& repeat, std::vector<double> xs, std::vector<double> ys, Index levels,
        const Executor& executor);

  const Repeat& repeat() const { return repeat_; }
  const std::vector<double>& xs() const { return xs_; }
  const std::vector<double>& ys() const { return ys_; }
  Index levels() const { return levels_; }
  // With x fastest.
  Complex* plane(Index level, int component) const {
    return &values_[(level * kComponents + component) * width() * height()];
  }

  // In what follows the level is passed as a number, and the functions are called from several threads.
  using OffsetTerm = std::function<Tensor(double x, double y, double level)>;
  using OrderTerm = std::function<Tensor(Order q, double level)>;
  using ChainTerm = std::function<Tensor(double q, double y, double level)>;

  void add_offsets(const OffsetTerm& term);
  // The orders of an array that have |q_x| and |q_y| within `reach` of their level.
  void add_orders(const std::function<double(double level)>& reach, const OrderTerm& term);
  // The orders of a chain. The term is asked for y ≥ 0, and has the parity of free space.
  void add_chain_orders(double reach, const ChainTerm& term);
  // The orders of a chain, each as an integral over q_y by a rule on 0 to π and its mirror image.
  void add_chain_integrals(double reach, const std::vector<Node>& nodes, const OrderTerm& term);

 private:
  Index width() const { return static_cast<Index>(xs_.size()); }
  Index height() const { return static_cast<Index>(ys_.size()); }
  void for_each_level(const std::function<void(Index level)>& body) const;
  // `fill` adds to the tensors, one for each y, of all orders that share a q_x.
  void add_rows(Index level, double reach,
                const std::function<void(double m, double qx, std::vector<Tensor>& row)>& fill);

  Repeat repeat_;
  std::vector<double> xs_;
  std::vector<double> ys_;
  Index levels_;
  const Executor& executor_;
  Buffer<Complex> values_;
};

// Calls visit(n) for the whole numbers with |start + n·step| ≤ reach.
template <typename Visit>
void for_steps_within(double start, double step, double reach, const Visit& visit) {
  const auto last = static_cast<Index>(std::floor((reach - start) / step));
  for (auto n = static_cast<Index>(std::ceil((-reach - start) / step)); n <= last; n++)
    visit(static_cast<double>(n));
}

// Calls visit(X, Y, phase) for the images in the square of half side `reach` about (x, y).
template <typename Visit>
void for_images_near(const Repeat& repeat, double x, double y, double reach, const Visit& visit) {
  const auto visit_row = [&](double n) {
    for_steps_within(n * repeat.shift - x, repeat.along_x, reach, [&](double m) {
      const double image_x = m * repeat.along_x + n * repeat.shift;
      const double image_y = n * repeat.along_y;
      visit(image_x, image_y, phasor(repeat.bloch[0] * image_x + repeat.bloch[1] * image_y));
    });
  };
  if (repeat.is_chain()) {
    visit_row(0);
  } else {
    for_steps_within(-y, repeat.along_y, reach, visit_row);
  }
}

}  // namespace wavescatter::periodic
