#pragma once

#include "green/reflected.h"

namespace wavescatter {

// The Green tensor averaged over a cuboid cell, to second order in kd. It carries no decay.
std::unique_ptr<GreenKernel> cuboid_kernel(const Box& box, const CellSides& sides, double kd,
                                           const Executor& executor);

// The same for cubes.
std::unique_ptr<GreenKernel> integrated_kernel(const Box& box, GreenWave wave, const Executor& executor);

}  // namespace wavescatter
