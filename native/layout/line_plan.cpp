#include "layout/line_plan.h"

#include <cmath>
#include <map>

#include "runtime/scalars.h"

namespace wavescatter {

LinePlan::LinePlan(const std::vector<int>& radix_choices) : length(1), frequencies{0} {
  for (const int choice : radix_choices) length *= kRadices[choice].size;
  int groups = 1;
  for (const int choice : radix_choices) {
    const int radix = kRadices[choice].size;
    const int span = length / groups / radix;
    passes.push_back({choice, groups, span, static_cast<int>(twiddles.size())});
    std::vector<int> split;
    for (const int lowest : frequencies) {
      for (int q = 1; q < radix; q++) {
        const double angle = -2 * kPi * (lowest + 0.25) * q * span / length;
        twiddles.insert(twiddles.end(), {std::cos(angle), std::sin(angle)});
      }
      for (int q = 0; q < radix; q++) split.push_back(lowest + q * groups);
    }
    frequencies = split;
    groups *= radix;
  }
}

std::vector<Factorisation> fast_lengths(Index least) {
  const Index most = least + least / 4 + 4;
  if (least == 1) return {{1, kRadices[0].cost + tuning::kPassCallCycles, {0}}};
  // Keyed by length, with the cost per point; entries are extended in ascending order as they appear.
  std::map<Index, Factorisation> cheapest{{1, {1, 0, {}}}};
  std::vector<Factorisation> found;
  for (const auto& [length, way] : cheapest) {
    if (length >= least) {
      const double calls = tuning::kPassCallCycles * static_cast<double>(way.radix_choices.size());
      found.push_back({length, way.cost * static_cast<double>(length) + calls, way.radix_choices});
    }
    for (int choice = 1; choice < static_cast<int>(kRadices.size()); choice++) {
      Factorisation longer{length * kRadices[choice].size, way.cost + kRadices[choice].cost,
                           way.radix_choices};
      if (longer.length > most) break;
      longer.radix_choices.push_back(choice);
      const auto [known, added] = cheapest.emplace(longer.length, longer);
      if (!added && longer.cost < known->second.cost) known->second = longer;
    }
  }
  return found;
}

}  // namespace wavescatter
