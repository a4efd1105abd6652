#pragma once

// Sums between the sites of one x plane and the directions of FarFieldTables.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

struct Plane {
  using Phases = const Pack<double>*;

  const FarFieldTables& tables;
  const Site* sites;
  const Index* line_starts;
  Index lines;
  // [line][ring pack][component]: each line's sum towards each ring.
  Pack<double>* line_sums;

  Plane(const FarFieldTables& all, Index plane, double* scratch)
      : tables(all),
        sites(all.lattice.sites().data()),
        line_starts(all.line_starts.data() + all.plane_starts[plane]),
        lines(all.plane_starts[plane + 1] - all.plane_starts[plane]),
        line_sums(reinterpret_cast<Pack<double>*>(scratch)) {}

  Pack<double>* sums_of(Index line, Index ring_pack) const {
    return line_sums + 3 * (line * tables.ring_packs + ring_pack);
  }
  // The real part of the x component; the other five numbers follow a vector apart.
  double* sum_towards(Index line, Index ring) const {
    return reinterpret_cast<double*>(sums_of(line, ring / kLanes<double>)) + ring % kLanes<double>;
  }
  Phases z_phases(Index ring_pack) const {
    return reinterpret_cast<Phases>(tables.z_phases.data()) + ring_pack * tables.lattice.box()[2];
  }
  Phases y_phases(Index pack) const {
    return reinterpret_cast<Phases>(tables.y_phases.data()) + pack * tables.lattice.box()[1];
  }
  Phases x_phases() const {
    return reinterpret_cast<Phases>(tables.x_phases.data()) +
           sites[line_starts[0]][0] * tables.rings * tables.azimuth_packs;
  }
  int y_of(Index line) const { return sites[line_starts[line]][1]; }
};

inline void radiate_plane(const FarFieldTables& tables, Index index, Columns<double> moments,
                          double* amplitudes, double* scratch) {
  constexpr Index kSize = kLanes<double>;
  const Plane plane(tables, index, scratch);
  const Index count = tables.lattice.count();
  const double* re = moments.re(0);
  const double* im = moments.im(0);
  for (Index line = 0; line < plane.lines; line++) {
    for (Index pack = 0; pack < tables.ring_packs; pack++) {
      const Pack<double>* phases = plane.z_phases(pack);
      Pack<double> sums[3] = {};
      for (Index i = plane.line_starts[line]; i < plane.line_starts[line + 1]; i++) {
        const Pack<double> phase = phases[plane.sites[i][2]];
        WAVESCATTER_UNROLL
        for (int c = 0; c < 3; c++)
          sums[c] = plus_product(sums[c], phase, re[c * count + i], im[c * count + i]);
      }
      WAVESCATTER_UNROLL
      for (int c = 0; c < 3; c++) plane.sums_of(line, pack)[c] = sums[c];
    }
  }
  auto* totals = reinterpret_cast<Pack<double>*>(amplitudes);
  for (Index pack = 0; pack < tables.rings * tables.azimuth_packs; pack++, totals += 3) {
    const Index ring = pack / tables.azimuth_packs;
    const Pack<double>* phases = plane.y_phases(pack);
    Pack<double> sums[3] = {};
    for (Index line = 0; line < plane.lines; line++) {
      const double* value = plane.sum_towards(line, ring);
      const Pack<double> phase = phases[plane.y_of(line)];
      WAVESCATTER_UNROLL
      for (int c = 0; c < 3; c++) {
        sums[c] = plus_product(sums[c], phase, value[2 * c * kSize], value[(2 * c + 1) * kSize]);
      }
    }
    const Pack<double> phase = plane.x_phases()[pack];
    WAVESCATTER_UNROLL
    for (int c = 0; c < 3; c++) totals[c] = plus_product(totals[c], sums[c], phase.re, phase.im);
  }
}

inline void illuminate_plane(const FarFieldTables& tables, Index index, const double* amplitudes,
                             Columns<double> field, double* scratch) {
  constexpr Index kSize = kLanes<double>;
  const Plane plane(tables, index, scratch);
  const Index count = tables.lattice.count();
  Pack<double>* shifted = plane.sums_of(plane.lines, 0);
  for (Pack<double>* sum = plane.line_sums; sum < shifted; sum++) *sum = Pack<double>{};
  for (Index ring = 0; ring < tables.rings; ring++) {
    const Index first = ring * tables.azimuth_packs;
    const auto* waves = reinterpret_cast<const Pack<double>*>(amplitudes) + 3 * first;
    for (Index i = 0; i < 3 * tables.azimuth_packs; i++) {
      const Pack<double> phase = plane.x_phases()[first + i / 3];
      shifted[i] = times(waves[i], phase.re, -phase.im);
    }
    for (Index line = 0; line < plane.lines; line++) {
      Pack<double> sums[3] = {};
      for (Index pack = 0; pack < tables.azimuth_packs; pack++) {
        const Pack<double> phase = plane.y_phases(first + pack)[plane.y_of(line)];
        WAVESCATTER_UNROLL
        for (int c = 0; c < 3; c++)
          sums[c] = plus_product(sums[c], shifted[3 * pack + c], phase.re, -phase.im);
      }
      double* value = plane.sum_towards(line, ring);
      WAVESCATTER_UNROLL
      for (int c = 0; c < 3; c++) {
        value[2 * c * kSize] = sum_lanes<double>(sums[c].re);
        value[(2 * c + 1) * kSize] = sum_lanes<double>(sums[c].im);
      }
    }
  }
  for (Index line = 0; line < plane.lines; line++) {
    for (Index i = plane.line_starts[line]; i < plane.line_starts[line + 1]; i++) {
      Pack<double> sums[3] = {};
      for (Index pack = 0; pack < tables.ring_packs; pack++) {
        const Pack<double> phase = plane.z_phases(pack)[plane.sites[i][2]];
        WAVESCATTER_UNROLL
        for (int c = 0; c < 3; c++) {
          sums[c] = plus_product(sums[c], plane.sums_of(line, pack)[c], phase.re, -phase.im);
        }
      }
      WAVESCATTER_UNROLL
      for (int c = 0; c < 3; c++) {
        field.re(0)[c * count + i] = sum_lanes<double>(sums[c].re);
        field.im(0)[c * count + i] = sum_lanes<double>(sums[c].im);
      }
    }
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
