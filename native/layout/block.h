#pragma once

#include <algorithm>

#include "runtime/buffer.h"

namespace wavescatter {

// A view of tall complex columns. Each is stored as all its real parts, then all its imaginary parts, so that
// the view is also a real column-major matrix of twice the width. Both parts are zero-padded to `pitch`.
template <typename T>
struct Columns {
  T* data;
  Index pitch;
  int count;

  T* re(int column) const { return data + 2 * pitch * column; }
  T* im(int column) const { return re(column) + pitch; }
  Columns slice(int first, int length) const { return {re(first), pitch, length}; }
};

// Rows are worked on in groups of this many.
constexpr Index kRowGroup = 64;

// Pads to an odd number of row groups, so that the columns of a block do not compete for the same cache sets.
constexpr Index pitch_for(Index rows) { return (ceil_div(rows, kRowGroup) | 1) * kRowGroup; }

// For columns of arbitrary content, before an operator writes their rows and nothing else.
template <typename T>
void clear_padding(Columns<T> columns) {
  const Index most = std::min(columns.pitch, 2 * kRowGroup);
  for (int part = 1; part <= 2 * columns.count; part++)
    std::fill_n(columns.data + part * columns.pitch - most, most, 0);
}

// Columns with their storage.
template <typename T>
class Block : public Columns<T> {
 public:
  Block() : Columns<T>() {}
  Block(Index rows_padded, int columns, Content content = Content::kZero)
      : storage_(2 * rows_padded * columns, content) {
    this->data = storage_.data();
    this->pitch = rows_padded;
    this->count = columns;
  }

 private:
  Buffer<T> storage_;
};

}  // namespace wavescatter
