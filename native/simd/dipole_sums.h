#pragma once

// The kernels of DipoleKernels.

#include "simd/dipole_field.h"

namespace wavescatter::WAVESCATTER_LEVEL {

inline void hankels(const double* arguments, Index count, Complex* values) {
  constexpr double kOrigin[3] = {};
  for (Index first = 0; first < count; first += kLanes<double>) {
    const Index used = std::min<Index>(kLanes<double>, count - first);
    Points points{};
    for (Index lane = 0; lane < kLanes<double>; ++lane)
      points[0][lane] = arguments[first + std::min(lane, used - 1)];
    store_lanes(Link(points, kOrigin, FieldPart::kOutgoing).hankels(), used, values + 4 * first);
  }
}

template <int kWidth>
Index assemble_columns_of(const ColumnTask& task) {
  const auto [positions, count] = task.dipoles;
  Complex negated[kWidth][kWidth];
  for (int row = 0; row < kWidth; ++row) {
    for (int column = 0; column < kWidth; ++column)
      negated[column][row] = -task.polarizability[row * kWidth + column];
  }
  Index coincident = -1;
  for (Index first = 0; first < count; first += kLanes<double>) {
    const Index used = std::min<Index>(kLanes<double>, count - first);
    const Link link(in_lanes({positions + 3 * first, used}), positions + 3 * task.source,
                    FieldPart::kOutgoing);
    for (Index lane = 0; link.coincident() != 0 && lane < used && coincident < 0; ++lane) {
      if ((link.coincident() >> lane & 1) != 0 && first + lane != task.source) coincident = first + lane;
    }
    for (int column = 0; column < kWidth; ++column) {
      std::array<Complexes, kWidth> entries{};
      link.add_field<kWidth, kWidth>(in_every_lane<kWidth>(negated[column]).data(), entries.data());
      store_lanes(entries, used, task.columns + kWidth * (column * count + first));
    }
  }
  for (int column = 0; column < kWidth; ++column) {
    Complex* own = task.columns + kWidth * (column * count + task.source);
    for (int row = 0; row < kWidth; ++row) own[row] = row == column ? 1 : 0;
  }
  return coincident;
}

inline Index assemble_columns(const ColumnTask& task) {
  return task.width == 3 ? assemble_columns_of<3>(task) : assemble_columns_of<6>(task);
}

template <int kMomentWidth, int kFieldWidth>
Contact sum_fields_of(const Sources& sources, FieldPart part, const SumTask& task) {
  const Points points = in_lanes(task.points);
  std::array<Complexes, kFieldWidth> field{};
  std::array<Complexes, 3 * kFieldWidth> gradient{};
  Contact contact;
  for (Index source = task.first_source; source < task.first_source + task.source_count; ++source) {
    const Link link(points, &sources.positions[3 * source], part);
    if (link.coincident() != 0) {
      const Index point = __builtin_ctz(link.coincident());
      if (contact.point < 0 || point < contact.point) contact = {point, source};
    }
    const auto moment = in_every_lane<kMomentWidth>(&sources.moments[kMomentWidth * source]);
    link.add_field<kMomentWidth, kFieldWidth>(moment.data(), field.data());
    if (task.gradient != nullptr)
      link.add_gradient<kMomentWidth, kFieldWidth>(moment.data(), gradient.data());
  }
  store_lanes(field, task.points.count, task.field);
  if (task.gradient != nullptr) store_lanes(gradient, task.points.count, task.gradient);
  return contact;
}

inline Contact sum_fields(const Sources& sources, const FieldRequest& request, const SumTask& task) {
  const auto sum = sources.width == 3 ? (request.width == 3 ? sum_fields_of<3, 3> : sum_fields_of<3, 6>)
                                      : (request.width == 3 ? sum_fields_of<6, 3> : sum_fields_of<6, 6>);
  return sum(sources, request.part, task);
}

template <int kWidth>
void far_amplitudes_of(const Sources& sources, PointSpan directions, Complex* amplitudes) {
  const Points n = in_lanes(directions);
  std::array<Complexes, 6> sum{};
  for (size_t source = 0; 3 * source < sources.positions.size(); ++source) {
    const double* r = &sources.positions[3 * source];
    const Complexes phase = phasor(-(n[0] * r[0] + n[1] * r[1] + n[2] * r[2]));
    const auto moment = in_every_lane<kWidth>(&sources.moments[kWidth * source]);
    for (int c = 0; c < kWidth; ++c) sum[c] += phase * moment[c];
  }
  const Complexes along = dot(n, sum.data());
  auto far = cross(n, &sum[3]);
  for (int c = 0; c < 3; ++c) far[c] = sum[c] - n[c] * along - far[c];
  store_lanes(far, directions.count, amplitudes);
}

inline void far_amplitudes(const Sources& sources, PointSpan directions, Complex* amplitudes) {
  (sources.width == 3 ? far_amplitudes_of<3> : far_amplitudes_of<6>)(sources, directions, amplitudes);
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
