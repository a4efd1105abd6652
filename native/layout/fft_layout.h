#pragma once

#include <array>
#include <vector>

#include "layout/lattice.h"
#include "layout/line_plan.h"

namespace wavescatter {

// Which lattice axis plays x, y and z in the product, and the transform length along each.
struct FftShape {
  std::array<int, 3> lattice_axes;
  std::array<Factorisation, 3> lengths;
  double cycles;  // for one column, roughly
};

// The cheapest shape for `count` sites in `box`, their images included, with vectors of `lanes` numbers.
// With `keeps_z` only x and y may change places.
FftShape choose_fft_shape(const Box& box, double count, Mirrors mirrors, int lanes, bool keeps_z = false);

// Sizes of the product's scratch arrays, in packs.
struct FftScratch {
  Index slabs;  // per half
  Index slab_halves;
  Index slab;
  Index pencils;
  Index pencil;
  Index per_thread;

  FftScratch(const std::array<Index, 3>& lengths, const std::array<int, 3>& halves, Index lines, int lanes);

  // Where the slabs divide well among the threads, each takes whole ones, so that pencils stay in its own
  // cache.
  int pencil_sets(int threads) const {
    return slab_halves % threads == 0 || slab_halves >= 6 * threads ? threads : 1;
  }
  // The processor follows the long strides across the pencils far past their end. If another thread's data
  // lay there it would keep taking them from that thread's cache, so a gap follows each set and is never
  // touched.
  static constexpr Index kGapInSets = 2;
  Index pencils_start(int set) const {
    return slab_halves * slab + set * (1 + kGapInSets) * pencils * pencil;
  }
  Index touched_by_one_thread() const { return slab_halves * slab + pencils * pencil + per_thread; }
  Index packs(int threads) const { return pencils_start(pencil_sets(threads)) + threads * per_thread; }
};

struct LineSite {
  int32_t row;
  uint16_t x;
  // Only its lowest bits, which give the lane.
  uint16_t line;
};

// The order of work in the FFT product.
//
// The x lines that hold a site are transformed, one line to a vector lane, and transposed so that the lanes
// are x frequencies. One vector's worth of those is a slab. Each slab in turn is transformed along y into
// pencils; each pencil, within the first cache levels, along z, multiplied by the tensor and back; then y and
// x go back.
//
// Along a mirror, the negative half of the frequencies would give just the image of what the positive half
// gives. So a line is unfolded, one half is transformed, and the result is folded: each mirror halves the
// work.
struct FftLayout {
  Index count;
  std::array<int, 3> lattice_axes;
  std::array<LinePlan, 3> axes;
  Box cells{};
  // Of the frequencies: 1 along a mirror, and otherwise 2.
  std::array<int, 3> halves{};
  // Sites are in x lines, and lines in z planes; each list of starts ends with the total.
  Buffer<LineSite> sites;
  std::vector<int32_t> line_starts;
  std::vector<int32_t> line_y;
  std::vector<int32_t> plane_starts;

  // Within each group of `lanes` lines, the sites are put in the order of their rows.
  FftLayout(const Lattice& lattice, const FftShape& shape, int lanes, const Executor& executor);

  Index line_count() const { return static_cast<Index>(line_y.size()); }
  Index first_row(int component) const { return lattice_axes[component] * count; }
  FftScratch scratch(int lanes) const {
    return {{axes[0].length, axes[1].length, axes[2].length}, halves, line_count(), lanes};
  }
};

}  // namespace wavescatter
