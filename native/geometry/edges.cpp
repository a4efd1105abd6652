#include "geometry/edges.h"

#include <algorithm>
#include <cmath>

namespace wavescatter {

Edges::Edges(const Box& box, double margin, const Tracer& tracer, const Executor& executor)
    : box_(box), margin_(margin), is_cut_(box[0] * box[1] * box[2]) {
  std::vector<std::pair<int, Index>> tasks;
  for (int axis = 0; axis < 3; axis++) {
    rows_[axis].resize(box[(axis + 2) % 3] + 1);
    for (Index v = 0; v <= box[(axis + 2) % 3]; v++) tasks.emplace_back(axis, v);
  }
  executor.for_each(static_cast<Index>(tasks.size()), executor.threads_for(is_cut_.size()), [&](Index at) {
    const auto [axis, v] = tasks[at];
    rows_[axis][v] = trace_row(axis, v, tracer);
    mark_cells(axis, v);
  });
}

LineView Edges::line(int axis, const Box& cell, int corner) const {
  return rows_[axis][cell[(axis + 2) % 3] + corner / 2].line(cell[(axis + 1) % 3] + corner % 2, corner);
}

double Edges::weight(const Crossing& crossing, Index position) const {
  const double low = std::floor(crossing.position - margin_);
  const double high = std::floor(crossing.position + margin_);
  if (static_cast<double>(position) < low || static_cast<double>(position) > high) return 0;
  if (low == high) return 1;
  // At a corner, a crossing belongs to the cells on both sides, or to neither if it is the face between them.
  return std::abs(crossing.normal[0]) > 1 - 1e-9 ? 0 : 0.5;
}

Edges::Row Edges::trace_row(int axis, Index v, const Tracer& tracer) const {
  // In margins. Unequal steps leave diagonals too.
  constexpr std::array kSidestep{2.5, 1.55};
  std::vector<Ray> rays;
  for (Index u = 0; u <= box_[(axis + 1) % 3]; u++)
    rays.push_back({axis, static_cast<double>(u), static_cast<double>(v)});
  Row row{tracer.trace(rays), {}, {}};
  std::vector<Ray> sidesteps;
  for (size_t u = 0; u < rays.size(); u++) {
    row.first_sidestep.push_back(static_cast<Index>(sidesteps.size()));
    for (int corner = 0; corner < 4 && row.straight.grazes[u]; corner++) {
      sidesteps.push_back({axis, rays[u].u + (corner % 2 == 1 ? -1 : 1) * kSidestep[0] * margin_,
                           rays[u].v + (corner / 2 == 1 ? -1 : 1) * kSidestep[1] * margin_});
    }
  }
  if (!sidesteps.empty()) row.sidestepped = tracer.trace(sidesteps);
  return row;
}

void Edges::mark_cells(int axis, Index v) {
  const Box strides{1, box_[0], box_[0] * box_[1]};
  const int along_u = (axis + 1) % 3;
  const int along_v = (axis + 2) % 3;
  for (int corner = 0; corner < 4; corner++) {
    const Index j = v - corner / 2;
    for (Index i = 0; i < box_[along_u] && j >= 0 && j < box_[along_v]; i++) {
      std::atomic<bool>* column = &is_cut_[i * strides[along_u] + j * strides[along_v]];
      for (const Crossing& crossing : rows_[axis][v].line(i + corner % 2, corner)) {
        for (const double place : {crossing.position - margin_, crossing.position + margin_}) {
          const auto cell = static_cast<Index>(std::clamp(place, 0.0, static_cast<double>(box_[axis] - 1)));
          if (weight(crossing, cell) > 0) column[cell * strides[axis]].store(true, std::memory_order_relaxed);
        }
      }
    }
  }
}

}  // namespace wavescatter
