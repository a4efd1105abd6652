#include "green/kernel.h"

namespace wavescatter {

void GreenKernel::fill(const KernelPlane& plane, double* values) const {
  Box offset{};
  offset[plane.axes[2]] = plane.level;
  for (Index y = 0; y < plane.cells[1]; y++) {
    offset[plane.axes[1]] = y;
    for (Index x = 0; x < plane.cells[0]; x++) {
      offset[plane.axes[0]] = x;
      const Complex value = at(plane.row, plane.column, offset);
      *values++ = plane.imaginary ? value.imag() : value.real();
    }
  }
}

}  // namespace wavescatter
