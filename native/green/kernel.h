#pragma once

#include <array>
#include <memory>
#include <vector>

#include "layout/lattice.h"
#include "runtime/executor.h"
#include "runtime/unfilled.h"

namespace wavescatter {

// G(R) = isotropic·I + radial·RRᵀ
struct RadialEntry {
  Complex isotropic;
  Complex radial;
};

// One real plane of one component: offsets from 0 along two axes, the first fastest, at one along the third.
struct KernelPlane {
  int row;
  int column;
  bool imaginary;
  std::array<int, 3> axes;
  std::array<Index, 2> cells;
  Index level;
};

// The field at an offset from a unit moment, in units of the cell. The tensor is symmetric, and has the
// parities of free space: an entry changes its sign with an offset along just one of its two axes.
class GreenKernel {
 public:
  virtual ~GreenKernel() = default;

  // For offsets that are not negative. At 0 it is the part of a cell's own field that its polarizability
  // lacks.
  virtual Complex at(int row, int column, const Box& offset) const = 0;

  // The same for many offsets, where that is quicker.
  virtual void fill(const KernelPlane& plane, double* values) const;

  // The entries by squared distance, if the tensor has that form. Only then is there a dense product.
  virtual const Unfilled<RadialEntry>* radial_entries() const { return nullptr; }
};

// The wave that a kernel carries. The tensor is multiplied by exp(−decay·R).
struct GreenWave {
  double kd;
  double decay;
};

// Makes a kernel for the offsets within a box.
using KernelMaker = std::unique_ptr<GreenKernel> (*)(const Box&, GreenWave, const Executor&);

}  // namespace wavescatter
