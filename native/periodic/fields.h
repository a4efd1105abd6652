#pragma once

#include <vector>

#include "periodic/repeat.h"
#include "runtime/executor.h"

namespace wavescatter::periodic {

// E and then H at each point, from point dipoles and all their images. A dipole right at a point is left out.
// Sites, moments and points each hold x, y and z in turn.
std::vector<Complex> scattered_fields(const Repeat& repeat, double kd, const std::vector<int32_t>& sites,
                                      const std::vector<Complex>& moments, const std::vector<double>& points,
                                      const Executor& executor);

}  // namespace wavescatter::periodic
