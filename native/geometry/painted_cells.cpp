#include "geometry/painted_cells.h"

#include <algorithm>

namespace wavescatter {

PaintedCells::PaintedCells(const uint16_t* labels, const Box& box) : labels_(labels), box_(box), low_(box) {
  for (Index k = 0; k < box[2]; k++) {
    for (Index j = 0; j < box[1]; j++) {
      const uint16_t* cells = row(j, k);
      const Index painted = box[0] - std::count(cells, cells + box[0], 0);
      if (painted == 0) continue;
      count_ += painted;
      low_ = {low_[0], std::min(low_[1], j), std::min(low_[2], k)};
      high_ = {high_[0], std::max(high_[1], j + 1), k + 1};
      for (Index i = low_[0] - 1; i >= 0; i--) low_[0] = cells[i] == 0 ? low_[0] : i;
      for (Index i = high_[0]; i < box[0]; i++) high_[0] = cells[i] == 0 ? high_[0] : i + 1;
    }
  }
}

void PaintedCells::write(int32_t* sites, uint16_t* materials) const {
  const Box sides = tight_box();
  for (int32_t k = 0; k < sides[2]; k++) {
    for (int32_t j = 0; j < sides[1]; j++) {
      const uint16_t* cells = row(low_[1] + j, low_[2] + k) + low_[0];
      for (int32_t i = 0; i < sides[0]; i++) {
        if (cells[i] == 0) continue;
        for (const int32_t coordinate : {i, j, k}) *sites++ = coordinate;
        // A page that is never written costs nothing.
        if (cells[i] > 1) *materials = static_cast<uint16_t>(cells[i] - 1);
        materials++;
      }
    }
  }
}

}  // namespace wavescatter
