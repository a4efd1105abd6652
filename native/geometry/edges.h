#pragma once

#include <atomic>

#include "geometry/tracer.h"
#include "layout/lattice.h"

namespace wavescatter {

// What the edges of every cell of a box cross.
class Edges {
 public:
  // Lengths below `margin` are rounding.
  Edges(const Box& box, double margin, const Tracer& tracer, const Executor& executor);

  bool is_cut(const Box& cell) const {
    return is_cut_[(cell[2] * box_[1] + cell[1]) * box_[0] + cell[0]].load(std::memory_order_relaxed);
  }

  // The line of one of a cell's four edges along an axis. Bit 0 of `corner` is for u, and bit 1 for v.
  LineView line(int axis, const Box& cell, int corner) const;

  // The share of a crossing that belongs to the cell at this position on its line: 0, ½ or 1.
  double weight(const Crossing& crossing, Index position) const;

 private:
  // The lines at one v.
  struct Row {
    Lines straight;
    // A grazing line is traced again from inside each of its four cells.
    Lines sidestepped;
    // By u, where those four start.
    std::vector<Index> first_sidestep;

    LineView line(Index u, int corner) const {
      return straight.grazes[u] ? sidestepped[first_sidestep[u] + corner] : straight[u];
    }
  };

  Row trace_row(int axis, Index v, const Tracer& tracer) const;
  void mark_cells(int axis, Index v);

  Box box_;
  double margin_;
  std::array<std::vector<Row>, 3> rows_;
  Buffer<std::atomic<bool>> is_cut_;
};

}  // namespace wavescatter
