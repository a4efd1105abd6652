#pragma once

#include "green/kernel.h"

namespace wavescatter {

// The tensor of smooth cells, a cell's own field included: S + G(k) − G(0) with the filtered G. The static
// part S has the symbol −4π·ttᵀ/|t|², where t = tan(q/2) on each axis.
std::unique_ptr<GreenKernel> smooth_kernel(const Box& box, GreenWave wave, const Executor& executor);

}  // namespace wavescatter
