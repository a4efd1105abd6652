#pragma once

#include <vector>

#include "layout/lattice.h"

namespace wavescatter {

// How the sites of a lattice lie about the centre of its box.
struct SiteSurvey {
  // Of their coordinates.
  std::array<int64_t, 3> sums{};
  // The sites in each of equally thick shells, out to the corner of the box.
  std::vector<int64_t> shells;
};

// `coordinates` holds x, y and z of `count` sites, and `sides` are those of a cell.
SiteSurvey survey_sites(const int32_t* coordinates, Index count, const Box& box,
                        const std::array<double, 3>& sides, int shells, const Executor& executor);

}  // namespace wavescatter
