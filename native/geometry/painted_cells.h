#pragma once

#include "layout/lattice.h"

namespace wavescatter {

// The cells of a box, x fastest, whose label is not 0. The labels must outlive it.
class PaintedCells {
 public:
  PaintedCells(const uint16_t* labels, const Box& box);

  Index count() const { return count_; }
  // Cells per axis of the tightest box around them, if there are any.
  Box tight_box() const { return {high_[0] - low_[0], high_[1] - low_[1], high_[2] - low_[2]}; }
  // x, y and z in that box, and the label less 1. `materials` must hold zeros.
  void write(int32_t* sites, uint16_t* materials) const;

 private:
  const uint16_t* row(Index j, Index k) const { return labels_ + (k * box_[1] + j) * box_[0]; }

  const uint16_t* labels_;
  Box box_;
  Box low_;
  Box high_{};
  Index count_ = 0;
};

}  // namespace wavescatter
