#pragma once

#include "green/kernel.h"
#include "layout/fft_layout.h"

namespace wavescatter {

// The Green tensor at one octant of the product's frequencies, laid out as FftOperands::tensor in each
// precision, and scaled so that the transforms need no normalisation.
struct TensorSpectrum {
  Buffer<float> single;
  Buffer<double> full;
};

// The real and imaginary parts of six components are transformed side by side, up to this many at once.
constexpr int kTensorParts = 12;

TensorSpectrum tensor_spectrum(const FftLayout& layout, const GreenKernel& green, bool single_only,
                               const Executor& executor);

}  // namespace wavescatter
