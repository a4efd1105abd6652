#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "dipoles/scalars.h"
#include "runtime/control.h"

namespace wavescatter::dipoles {

// Electric dipoles on a cubic lattice, whose box is centred on the origin.
struct LatticeSources {
  std::vector<int32_t> sites;
  std::vector<Complex> moments;
  double spacing;

  // Cells per axis. Throws if the arrays do not describe a lattice.
  std::array<size_t, 3> checked_box() const {
    require(sites.size() % 3 == 0 && moments.size() == sites.size(),
            "each site must have three coordinates and one moment");
    std::array<size_t, 3> box{1, 1, 1};
    for (size_t i = 0; i < sites.size(); ++i) {
      require(sites[i] >= 0 && sites[i] < 1 << 24, "sites must be from 0 to 2^24");
      box[i % 3] = std::max<size_t>(box[i % 3], sites[i] + 1);
    }
    return box;
  }
};

}  // namespace wavescatter::dipoles
