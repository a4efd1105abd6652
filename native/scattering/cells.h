#pragma once

#include <vector>

#include "layout/lattice.h"
#include "runtime/unfilled.h"
#include "scattering/symmetric.h"

namespace wavescatter {

// One principal axis of one material: 3·material + axis. Tables of polarizabilities are indexed by it.
using Constituent = int32_t;

// Cells that a surface cuts. Each holds parts of one or more materials, and the host besides.
struct Cuts {
  // Into the caller's sites.
  std::vector<int32_t> cells;
  // nnᵀ of the surface normal in each: xx, xy, xz, yy, yz, zz.
  Unfilled<double> normals;
  // The parts of cut i are starts[i] to starts[i + 1], each with a material for x, y and z.
  std::vector<int32_t> starts;
  Unfilled<uint16_t> materials;
  Unfilled<double> shares;
  // Three for each part: its share of the cell's edges along x, y and z, less its share.
  Unfilled<double> leans;
};

// In the caller's order of sites.
struct CellContents {
  // One entry for each site, or one for each of its components.
  Unfilled<uint16_t> materials;
  Cuts cuts;
  // Empty, or the material's three axes in each cell.
  std::vector<double> axes;
};

// Where each material is on a lattice, whatever it is made of.
class Cells {
 public:
  Cells(const Lattice& lattice, CellContents contents, const Executor& executor);

  // Of the whole cell, or of its largest part.
  Constituent constituent(Index site, int axis) const { return 3 * materials_[3 * site + axis] + axis; }
  const std::vector<Constituent>& constituents_in_use() const { return in_use_; }

  bool has_one_material_per_cell() const { return one_material_per_cell_; }
  bool has_cuts() const { return cut_of_.size() > 0; }
  bool is_cut(Index site) const { return has_cuts() && cut_of_[site] >= 0; }
  bool has_turned_axes() const { return !axes_.empty(); }
  const double* axes(Index site) const { return &axes_[9 * site]; }

  // The share of a cell that is not host, and the sum of that over the whole lattice.
  double share(Index site) const;
  double volume() const { return volume_; }

  // The rest are for cut cells only. This is nnᵀ of the laminate.
  Symmetric normal(Index site) const;

  // Calls visit(share, constituents).
  template <typename Visit>
  void for_parts(Index site, const Visit& visit) const {
    for (int32_t part = cuts_.starts[cut_of_[site]]; part < cuts_.starts[cut_of_[site] + 1]; part++) {
      const uint16_t* materials = &cuts_.materials[size_t{3} * part];
      visit(cuts_.shares[part],
            std::array<Constituent, 3>{3 * materials[0], 3 * materials[1] + 1, 3 * materials[2] + 2});
    }
  }

 private:
  Buffer<uint16_t> materials_;
  std::vector<Constituent> in_use_;
  Cuts cuts_;
  Buffer<int32_t> cut_of_;
  std::vector<double> axes_;
  bool one_material_per_cell_ = true;
  double volume_ = 0;
};

}  // namespace wavescatter
