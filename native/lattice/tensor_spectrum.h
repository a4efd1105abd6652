#pragma once

#include "green/kernel.h"
#include "layout/fft_layout.h"

namespace wavescatter {

// The Green tensor at one octant of the product's frequencies, laid out as FftOperands::tensor in each
// precision, and scaled so that the transforms need no normalisation.
struct TensorSpectrum {
  Buffer<float> single;
  Buffer<double> full;
  // In place of both, as FftOperands::rough has it.
  Buffer<uint16_t> rough;
};

// The precisions in which a tensor is held. A rough one has 8 bits, which is enough for a preconditioner.
enum class Held : uint8_t { kBoth, kSingle, kRough };

constexpr Held held_if(bool single_only) { return single_only ? Held::kSingle : Held::kBoth; }

// The real and imaginary parts of six components are transformed side by side, up to this many at once.
constexpr int kTensorParts = 12;

TensorSpectrum tensor_spectrum(const FftLayout& layout, const GreenKernel& green, Held held,
                               const Executor& executor);

}  // namespace wavescatter
