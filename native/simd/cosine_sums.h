#pragma once

#include "simd/point_algebra.h"

namespace wavescatter::WAVESCATTER_LEVEL {

inline void cosine_sums(const double* waves, Index wave_count, PointSpan points, double* sums) {
  for (Index first = 0; first < points.count; first += kLanes<double>) {
    const Index used = std::min<Index>(kLanes<double>, points.count - first);
    const Points r = in_lanes({points.coordinates + 3 * first, used});
    Reals sum{};
    for (const double* wave = waves; wave < waves + 4 * wave_count; wave += 4)
      sum += phasor(wave[0] * r[0] + wave[1] * r[1] + wave[2] * r[2] + wave[3]).re;
    for (Index lane = 0; lane < used; lane++) sums[first + lane] = sum[lane];
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
