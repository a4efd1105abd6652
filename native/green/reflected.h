#pragma once

#include "green/kernel.h"
#include "green/sommerfeld.h"

namespace wavescatter {

// Of a cell, with a product of 1.
using CellSides = std::array<double, 3>;

struct Substrate {
  Permittivity permittivity;
  // From the plane up to the box.
  double gap;
  // If given, the quasi-static image has this kernel's tensor and not a point's. The cells must then be
  // cubes, and the gap a whole number of them.
  KernelMaker image_kernel;
};

// The field that a substrate sends back to the cells of a box. It depends on the offsets along x and y, with
// the parities of free space, and on the sum of the two layers. The entries zx and zy are −xz and −yz.
class ReflectedKernel {
 public:
  ReflectedKernel(const Box& box, const CellSides& sides, double kd, const Substrate& substrate,
                  const Executor& executor);

  // The plane's third axis is z, and its level the sum of the layers. Its column is z if its row is.
  void fill(const KernelPlane& plane, double* values) const;

 private:
  void add_image_correction(const KernelPlane& plane, double* values) const;

  Box box_;
  CellSides sides_;
  Substrate substrate_;
  // For each offset, with x fastest, the position of its distance.
  std::vector<size_t> distance_of_;
  std::vector<double> distances_;
  std::vector<ReflectedEntry> table_;
  std::unique_ptr<GreenKernel> image_;
  std::unique_ptr<GreenKernel> point_;
};

}  // namespace wavescatter
