#pragma once

// Defines the kernels of the level named by WAVESCATTER_LEVEL. Included by one source file per level.

#include "simd/cell_product.h"
#include "simd/cosine_sums.h"
#include "simd/dipole_sums.h"
#include "simd/far_field_sums.h"
#include "simd/fft_product.h"
#include "simd/pair_product.h"
#include "simd/small_product.h"
#include "simd/tabulated_sums.h"
#include "simd/tall_algebra.h"
#include "simd/tile_product.h"

namespace wavescatter::WAVESCATTER_LEVEL {

template <typename T>
constexpr Kernels<T> kKernelsOf{kLanes<T>,       inner_products<T>, combine<T>,       fft_product<T>,
                                pair_product<T>, cell_product<T>,   scale_and_add<T>, small_product<T>};

// NOLINTNEXTLINE(misc-definitions-in-headers): each level has a namespace of its own.
const KernelSet kKernels{
    WAVESCATTER_LEVEL_NAME, kKernelsOf<float>,
    kKernelsOf<double>,     radiate_plane,
    illuminate_plane,       {hankels, assemble_columns, sum_fields, far_amplitudes, add_tabulated},
    kTileKernels,           cosine_sums};

}  // namespace wavescatter::WAVESCATTER_LEVEL
