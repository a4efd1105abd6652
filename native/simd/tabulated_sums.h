#pragma once

// The field of dipoles through a tabulated tensor, with one dipole in each lane.

#include "simd/point_algebra.h"

namespace wavescatter::WAVESCATTER_LEVEL {

using TensorLanes = std::array<Complexes, kTensorEntries>;

// Adds a line's entries in the lanes whose distance it covers.
WAVESCATTER_INLINE void add_line(const TabulatedTask& task, const TensorLine& line, const Reals& distance,
                                 TensorLanes& entries) {
  const auto covered = distance >= line.start && distance < line.end;
  const Reals place = covered ? (distance - line.start) / (line.end - line.start) : Reals{};
  std::array<Reals, kTensorNodes> shares;
  Reals product = covered ? 1 - Reals{} : Reals{};
  for (int i = 0; i < kTensorNodes; ++i) {
    shares[i] = task.weights[i] * product;
    product *= place - task.nodes[i];
  }
  product = 1 - Reals{};
  for (int i = kTensorNodes - 1; i >= 0; --i) {
    shares[i] *= product;
    product *= place - task.nodes[i];
  }
  WAVESCATTER_UNROLL
  for (int at = 0; at < kTensorEntries; ++at) {
    WAVESCATTER_UNROLL
    for (int i = 0; i < kTensorNodes; ++i) {
      entries[at].re += shares[i] * line.entries[i * kTensorEntries + at].real();
      entries[at].im += shares[i] * line.entries[i * kTensorEntries + at].imag();
    }
  }
}

WAVESCATTER_INLINE void add_dipoles(const TabulatedTask& task, const double* point, Index first,
                                    std::array<Complexes, 6>& field) {
  const auto row = [&](int which) {
    Reals values;
    std::memcpy(&values, task.dipoles + which * task.count + first, sizeof values);
    return values;
  };
  const Reals x = point[0] - row(0);
  const Reals y = point[1] - row(1);
  Reals distance = x * x + y * y;
  for (int lane = 0; lane < kLanes<double>; ++lane) distance[lane] = std::sqrt(distance[lane]);
  double least = distance[0];
  double most = least;
  for (int lane = 1; lane < kLanes<double>; ++lane) {
    least = std::min(least, static_cast<double>(distance[lane]));
    most = std::max(most, static_cast<double>(distance[lane]));
  }
  TensorLanes t{};
  for (Index at = 0; at < task.line_count && task.lines[at].start <= most; ++at) {
    if (task.lines[at].end > least) add_line(task, task.lines[at], distance, t);
  }
  const Reals inverse = 1 / distance;
  const Reals cos = distance > 0 ? x * inverse : 1 - Reals{};
  const Reals sin = distance > 0 ? y * inverse : Reals{};
  const std::array<Complexes, 3> moment{{{row(2), row(3)}, {row(4), row(5)}, {row(6), row(7)}}};
  const Complexes along = cos * moment[0] + sin * moment[1];
  const Complexes around = cos * moment[1] - sin * moment[0];
  const auto add = [&](int to, const Complexes& rho, const Complexes& psi, const Complexes& z) {
    field[to] += cos * rho - sin * psi;
    field[to + 1] += sin * rho + cos * psi;
    field[to + 2] += z;
  };
  add(0, t[0] * along + t[1] * moment[2], t[2] * around, t[3] * along + t[4] * moment[2]);
  add(3, t[5] * around, t[6] * along + t[7] * moment[2], t[8] * around);
}

inline void add_tabulated(const TabulatedTask& task) {
  for (Index point = 0; point < task.points.count; ++point) {
    std::array<Complexes, 6> field{};
    for (Index first = 0; first < task.count; first += kLanes<double>)
      add_dipoles(task, task.points.coordinates + 3 * point, first, field);
    for (int c = 0; c < 6; ++c)
      task.field[6 * point + c] += Complex(sum_lanes<double>(field[c].re), sum_lanes<double>(field[c].im));
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
