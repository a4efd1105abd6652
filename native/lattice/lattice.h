#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <vector>

#include "dense/block.h"

namespace wavescatter {

using Site = std::array<int32_t, 3>;
using Box = std::array<Index, 3>;

// Cells in units of their side, sorted with z fastest. A vector on the lattice has a row for each component
// of each site: all x components, then all y, then all z.
class Lattice {
 public:
  // `materials` has one entry per site, or one per component of each. The origin is the centre of `box`.
  Lattice(const std::vector<int32_t>& coordinates, const std::vector<uint16_t>& materials, Box box);

  Index count() const { return static_cast<Index>(sites_.size()); }
  Index rows() const { return 3 * count(); }
  Index pitch() const { return pitch_for(rows()); }
  const Box& box() const { return box_; }
  const std::vector<Site>& sites() const { return sites_; }
  double centre(int axis) const { return static_cast<double>(box_[axis] - 1) / 2; }

  // To and from x, y, z of each site, in the caller's order of sites.
  void import_column(const std::complex<double>* values, Columns<double> column) const;
  void export_column(Columns<double> column, std::complex<double>* values) const;

  // Rows of one kind share a polarizability: kind = 3·material + axis.
  const std::vector<int32_t>& row_kinds() const { return row_kinds_; }
  const std::vector<int32_t>& kinds_in_use() const { return kinds_in_use_; }

 private:
  Box box_;
  std::vector<Site> sites_;
  std::vector<int32_t> original_;
  std::vector<int32_t> row_kinds_;
  std::vector<int32_t> kinds_in_use_;
};

// Reorders `order` by key(entry), a number below `range`, keeping equal keys in their order.
template <typename Key>
void counting_sort(std::vector<int32_t>& order, Index range, const Key& key) {
  std::vector<int32_t> starts(range + 1);
  for (const int32_t entry : order) starts[key(entry) + 1]++;
  for (Index i = 0; i < range; i++) starts[i + 1] += starts[i];
  std::vector<int32_t> sorted(order.size());
  for (const int32_t entry : order) sorted[starts[key(entry)]++] = entry;
  order.swap(sorted);
}

}  // namespace wavescatter
