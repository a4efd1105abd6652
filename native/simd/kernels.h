#pragma once

// The inner loops, compiled once for each vector level and chosen at run time. This header includes
// everything that they use, so that no library code is compiled for a level that the processor may lack.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <type_traits>
#include <utility>

#include "layout/block.h"
#include "layout/dipole_sums.h"
#include "layout/far_field_tables.h"
#include "layout/fft_layout.h"
#include "layout/tiles.h"
#include "runtime/executor.h"

namespace wavescatter {

// A stretch of rows of real columns; `rows` is a multiple of kRowGroup.
template <typename T>
struct Panel {
  const T* data;
  Index pitch;
  int rows;
  int columns;
};

// So many columns of one row group stay in the first two cache levels.
constexpr int kMostCombinedColumns = 1024;

template <typename T>
struct FftOperands {
  const FftLayout& layout;
  // Per axis; see LinePlan::twiddles.
  std::array<const T*, 3> twiddles;
  // [slab][y frequency][z frequency][xx, xy, xz, yy, yz, zz][re, im][lane]
  const T* tensor;
  // A substrate's, or null. It is laid out alike, with each z frequency followed by its negative.
  const T* reflected;
  // Null, or in place of `tensor` in single precision: each word has the upper halves of re and of im.
  const uint16_t* rough;
  bool real_part;
  Parity parity;
};

// A symmetric 3 by 3 matrix for each of `count` cells.
template <typename T>
struct CellOperands {
  Index count;
  // 1 for a multiple of the identity, 3 for xx, yy, zz, or 6 with xy, xz, yz too.
  int entries;
  bool real;
  // [entry][re, and im unless real][cell]
  const T* values;
};

template <typename T>
struct PairOperands {
  Index count;
  // Per axis, padded to a whole number of row groups with copies of the last site.
  std::array<const T*, 3> positions;
  // [squared distance][isotropic, radial][re, im]
  const T* green;
  bool real_part;
};

template <typename T>
struct Kernels {
  int lanes;
  // sums += aᵀb; with `upper`, entries below the diagonal may be left out.
  void (*inner_products)(Panel<T> a, Panel<T> b, bool upper, double* sums);
  // out = base + a·factors, where base may be null. `scratch` holds one row group of a, so out may be a.
  void (*combine)(Panel<T> a, const T* factors, int width, const T* base, T* out, T* scratch);
  // One column, by all threads of the team. out may be in.
  void (*fft_product)(const FftOperands<T>&, Columns<T> in, Columns<T> out, char* scratch, const Team&,
                      const Control&);
  void (*pair_product)(const PairOperands<T>&, Columns<T> in, Columns<T> out, const Team&, const Control&);
  // out = matrices·in, or out += that, for some cells of one column. out may be in.
  void (*cell_product)(const CellOperands<T>&, Columns<T> in, Columns<T> out, bool add, Index begin,
                       Index end);
  // out = a·in + b·out, for whole row groups of one column.
  void (*scale_and_add)(std::complex<T> a, Columns<T> in, std::complex<T> b, Columns<T> out, Index begin,
                        Index end);
  // out = a·factors, for `width` columns that are `pitch` apart. Here a's rows need only fill whole vectors.
  void (*small_product)(Panel<T> a, const T* factors, int width, T* out, Index pitch);
};

// Each works on one vector of points; layout/dipole_sums.h describes them.
struct DipoleKernels {
  // h₀ to h₃ of each argument.
  void (*hankels)(const double* arguments, Index count, Complex* values);
  Index (*assemble_columns)(const ColumnTask&);
  Contact (*sum_fields)(const Sources&, const FieldRequest&, const SumTask&);
  void (*far_amplitudes)(const Sources&, PointSpan directions, Complex* amplitudes);
  void (*add_tabulated)(const TabulatedTask&);
};

struct TileOperands {
  const Tiles& tiles;
  // As lattice/near_tensors.h lays them out.
  const float* weights;
  const float* near;
};

// For 1, 2 or `most_columns` columns. Values in tiles are ordered [tile][column][component][re, im][cell].
struct TileKernels {
  int most_columns;
  // The moments of some nodes, from those of the cells.
  void (*gather_nodes)(const TileOperands&, const float* cells, Columns<float> nodes, Index begin, Index end);
  // The fields in some tiles, from the moments of the cells near them and the fields at their nodes.
  void (*tile_fields)(const TileOperands&, const float* cells, Columns<float> nodes, float* fields,
                      Index begin, Index end);
};

struct KernelSet {
  const char* name;
  Kernels<float> single;
  Kernels<double> full;
  // Adds the sum over one plane of a column to `amplitudes`; see FarFieldTables.
  void (*radiate_plane)(const FarFieldTables&, Index plane, Columns<double> moments, double* amplitudes,
                        double* scratch);
  // The adjoint: writes the field of the plane waves `amplitudes` to one plane of a column.
  void (*illuminate_plane)(const FarFieldTables&, Index plane, const double* amplitudes,
                           Columns<double> field, double* scratch);
  DipoleKernels dipoles;
  TileKernels tiles;
  // Σ cos(k·r + phase) at each point, over waves that are stored as k and phase.
  void (*cosine_sums)(const double* waves, Index wave_count, PointSpan points, double* sums);
};

// The widest level that the processor has, or a narrower one named by WAVESCATTER_VECTOR_LEVEL.
const KernelSet& kernel_set();

// "avx512", "avx2" or "baseline".
inline const char* vector_level() { return kernel_set().name; }

template <typename T>
const Kernels<T>& kernels() {
  if constexpr (std::is_same_v<T, float>) {
    return kernel_set().single;
  } else {
    return kernel_set().full;
  }
}

namespace baseline {
extern const KernelSet kKernels;
}
namespace avx2 {
extern const KernelSet kKernels;
}
namespace avx512 {
extern const KernelSet kKernels;
}

}  // namespace wavescatter
