#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "layout/block.h"
#include "layout/orderings.h"
#include "runtime/scalars.h"

namespace wavescatter {

using Site = std::array<int32_t, 3>;
using Box = std::array<Index, 3>;

// The axes along which a lattice is its own mirror image about the centre of its box.
using Mirrors = std::array<bool, 3>;

constexpr int image_count(Mirrors mirrors) {
  return (mirrors[0] ? 2 : 1) * (mirrors[1] ? 2 : 1) * (mirrors[2] ? 2 : 1);
}

// How a vector field behaves in those mirrors: bit `axis` is set where its image is its negative.
using Parity = unsigned;

// The factor between one component of such a field and the same at the mirrored site.
constexpr int mirror_sign(Parity parity, int axis, int component) {
  return ((parity >> axis & 1) != 0) != (axis == component) ? -1 : 1;
}

// x, y and z of each site, in memory of the caller's.
struct Coordinates {
  const int32_t* values;
  size_t size;
};

// Cells in units of their side, sorted with z fastest. A vector on the lattice has a row for each component
// of each site: all x components, then all y, then all z.
//
// With mirrors only the lower half along each is held. A vector then has one parity, and its entries are
// those of the whole vector times the root of the number of images of their site, which keeps norms and
// symmetry.
class Lattice {
 public:
  // The origin is the centre of `box`. Sites above a mirror are left out.
  Lattice(Coordinates given, Box box, Mirrors mirrors, const Executor& executor);

  Index count() const { return sites_.size(); }
  Index rows() const { return 3 * count(); }
  Index pitch() const { return pitch_for(rows()); }
  const Box& box() const { return box_; }
  const Buffer<Site>& sites() const { return sites_; }
  double centre(int axis) const { return static_cast<double>(box_[axis] - 1) / 2; }

  // Where a site stands in the caller's list.
  Index original(Index site) const { return original_[site]; }
  Index given_count() const { return given_count_; }

  const Mirrors& mirrors() const { return mirrors_; }
  bool is_folded() const { return mirrors_ != Mirrors{}; }
  std::vector<Parity> parities() const;
  // The site itself included.
  int images(Index site) const {
    int count = 1;
    for (int axis = 0; axis < 3; axis++)
      count *= mirrors_[axis] && 2 * sites_[site][axis] + 1 < box_[axis] ? 2 : 1;
    return count;
  }
  // Turns values at the sites into the entries of a vector.
  void weigh_by_images(Columns<double> columns) const;

  // To and from x, y, z of each site, in the caller's order. The lattice must not be folded.
  void import_column(const Complex* values, Columns<double> column) const;
  void export_column(Columns<double> column, Complex* values) const;

 private:
  Box box_;
  Mirrors mirrors_;
  Index given_count_;
  Buffer<Site> sites_;
  Order original_;
};

}  // namespace wavescatter
