#pragma once

#include "green/reflected.h"
#include "lattice/tensor_spectrum.h"

namespace wavescatter {

// What a substrate reflects, laid out as FftOperands::reflected. The layout's z must be the lattice's.
TensorSpectrum reflected_spectrum(const FftLayout& layout, const ReflectedKernel& kernel, bool single_only,
                                  const Executor& executor);

}  // namespace wavescatter
