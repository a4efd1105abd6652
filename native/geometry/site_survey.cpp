#include "geometry/site_survey.h"

#include <algorithm>
#include <cmath>

namespace wavescatter {

SiteSurvey survey_sites(const int32_t* coordinates, Index count, const Box& box,
                        const std::array<double, 3>& sides, int shells, const Executor& executor) {
  std::array<double, 3> centre;
  for (int axis = 0; axis < 3; axis++) centre[axis] = static_cast<double>(box[axis] - 1) / 2;
  const double corner = std::hypot(centre[0] * sides[0], centre[1] * sides[1], centre[2] * sides[2]);
  const double shells_per_length = shells / (corner + 1e-9);
  // Each gets cache lines of its own.
  const size_t padded = shells + 16;
  std::vector<SiteSurvey> parts(executor.threads_for(count), {{}, std::vector<int64_t>(padded)});
  executor.parallel(static_cast<Index>(parts.size()), [&](const Team& team) {
    const auto [begin, end] = team.share(count);
    std::array<int64_t, 3> sums{};
    for (Index site = begin; site < end; site++) {
      double square = 0;
      for (int axis = 0; axis < 3; axis++) {
        const double offset = (coordinates[3 * site + axis] - centre[axis]) * sides[axis];
        square += offset * offset;
        sums[axis] += coordinates[3 * site + axis];
      }
      parts[team.rank]
          .shells[static_cast<int>(std::min(shells - 1.0, shells_per_length * std::sqrt(square)))]++;
    }
    parts[team.rank].sums = sums;
  });
  SiteSurvey whole{{}, std::vector<int64_t>(shells)};
  for (const SiteSurvey& part : parts) {
    for (int axis = 0; axis < 3; axis++) whole.sums[axis] += part.sums[axis];
    for (int shell = 0; shell < shells; shell++) whole.shells[shell] += part.shells[shell];
  }
  return whole;
}

}  // namespace wavescatter
