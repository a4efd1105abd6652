#include "dense/block_algebra.h"

#include <algorithm>
#include <cmath>

#include "dense/blas.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// Up to this many real columns, BLAS spends more time repacking a tall operand than multiplying by it.
constexpr int kNarrow = 96;
constexpr Index kBlasRows = 1024;
// The most entries that all threads together hold as partial sums, and as copies of rows.
constexpr Index kPartialSums = 1 << 20;
constexpr Index kCopiedEntries = 1 << 21;

Index threads_worth(Index pitch, int width_a, int width_b) {
  constexpr Index kWorkWorthAThread = 200'000;
  return std::min(pitch / kRowGroup, pitch * (width_a + 4) * (width_b + 4) / kWorkWorthAThread);
}

// The rows that each thread takes at a time, if it copies `width` columns of them.
Index rows_copied(Index threads, Index width) {
  const Index fitting = kCopiedEntries / std::max<Index>(1, threads * width);
  return std::clamp(fitting / kRowGroup * kRowGroup, kRowGroup, kBlasRows);
}

// Part of a matrix of sums. Where that is symmetric, only the upper triangle of a tile on its diagonal
// counts.
struct Tile {
  int top;
  int height;
  int left;
  int width;
};

// At least `count` tiles, where the matrix is large enough for that.
std::vector<Tile> tiles_of(int height, int width, bool symmetric, Index count) {
  constexpr int kLeastSide = 48;
  const auto cuts = [](int length, Index wanted) {
    return static_cast<int>(std::clamp<Index>(wanted, 1, std::max(1, length / kLeastSide)));
  };
  const double area = static_cast<double>(count) * (symmetric ? 2 : 1);
  const int down = cuts(height, static_cast<Index>(std::ceil(std::sqrt(area * height / width))));
  const int across = symmetric ? down : cuts(width, ceil_div(count, Index{down}));
  std::vector<Tile> tiles;
  for (int j = 0; j < across; j++) {
    for (int i = 0; i < (symmetric ? j + 1 : down); i++) {
      const int top = height * i / down;
      const int left = width * j / across;
      tiles.push_back({top, height * (i + 1) / down - top, left, width * (j + 1) / across - left});
    }
  }
  return tiles;
}

// How threads share a sum over rows. Each group of rows has a matrix of its own, so a large matrix has few
// groups, and the threads of a group take different tiles of it.
struct Division {
  Index threads;
  Index groups;
  std::vector<Tile> tiles;
  int tallest = 0;
  int widest = 0;

  Division(Index pitch, int height, int width, bool symmetric, const Executor& executor)
      : threads(std::clamp<Index>(threads_worth(pitch, height, width), 1, executor.threads())),
        groups(
            std::min(threads, std::max<Index>(2, kPartialSums / std::max<Index>(1, Index{height} * width)))) {
    // Tiles differ in their work, so each thread should get several.
    constexpr Index kTilesPerThread = 3;
    if (std::max(height, width) <= kNarrow) groups = threads;
    const Index count = groups == threads ? 1 : ceil_div(kTilesPerThread * threads, groups);
    tiles = count == 1 ? std::vector<Tile>{{0, height, 0, width}} : tiles_of(height, width, symmetric, count);
    for (const Tile& tile : tiles) {
      tallest = std::max(tallest, tile.height);
      widest = std::max(widest, tile.width);
    }
  }
};

// Sums what stretch(first, rows, tile, scratch, sums) adds to a tile of `sums` over all rows, `step` at a
// time.
template <typename T, typename Stretch>
RealMatrix sum_over_rows(Index pitch, Index step, const Division& division, Index scratch_size,
                         const Executor& executor, const Stretch& stretch) {
  const Tile& last = division.tiles.back();
  const auto tiles = static_cast<Index>(division.tiles.size());
  const int groups = static_cast<int>(division.groups);
  std::vector<RealMatrix> sums;
  sums.reserve(groups);
  for (int group = 0; group < groups; group++)
    sums.emplace_back(last.top + last.height, last.left + last.width);
  const Buffer<T> scratch(division.threads * scratch_size);
  executor.parallel(division.threads, [&](const Team& team) {
    const auto run = [&](Index from, Index to) {
      for (Index task = from; task < to; task++) {
        const int group = static_cast<int>(task / tiles);
        const auto [begin, end] = Team{group, groups}.share(pitch, kRowGroup);
        for (Index first = begin; first < end && !executor.control().cancelled(); first += step) {
          stretch(first, static_cast<int>(std::min(step, end - first)), division.tiles[task % tiles],
                  scratch.data() + team.rank * scratch_size, sums[group]);
        }
      }
    };
    // A thread that can keep to its usual rows finds them in its cache. Dealing nothing still waits for all.
    const bool one_each = groups * tiles == team.size;
    if (one_each) run(team.rank, team.rank + 1);
    team.deal(one_each ? 0 : groups * tiles, run);
    const auto [begin, end] = team.share(static_cast<Index>(sums[0].values.size()), kRowGroup);
    for (int group = 1; group < groups; group++) {
      for (Index i = begin; i < end; i++) sums[0].values[i] += sums[group].values[i];
    }
  });
  return std::move(sums[0]);
}

// Adds aᵀb to a tile, where a and b are the tile's own columns. If they are the same, `upper_only` halves the
// work.
template <typename T>
void add_product(RealMatrix& sums, const Tile& tile, int rows, const T* a, const T* b, int pitch,
                 bool upper_only, T* scratch) {
  if (upper_only) {
    blas::syrk<T>(tile.height, rows, a, pitch, scratch);
  } else {
    blas::gemm<T>('T', 'N', tile.height, tile.width, rows, a, pitch, b, pitch, 0, scratch, tile.height);
  }
  for (int j = 0; j < tile.width; j++) {
    double* target = sums.column(tile.left + j) + tile.top;
    const T* source = scratch + Index{j} * tile.height;
    for (int i = 0, count = upper_only ? j + 1 : tile.height; i < count; i++) target[i] += source[i];
  }
}

void mirror_upper_triangle(RealMatrix& a) {
  for (int j = 0; j < a.columns; j++) {
    for (int i = 0; i < j; i++) a(j, i) = a(i, j);
  }
}

// Each complex entry becomes the 2 by 2 block that multiplies a (real, imaginary) pair of columns.
RealMatrix as_real(const Matrix& m) {
  RealMatrix real(2 * m.rows, 2 * m.columns);
  for (int j = 0; j < m.columns; j++) {
    for (int i = 0; i < m.rows; i++) {
      real(2 * i, 2 * j) = real(2 * i + 1, 2 * j + 1) = m(i, j).real();
      real(2 * i, 2 * j + 1) = m(i, j).imag();
      real(2 * i + 1, 2 * j) = -m(i, j).imag();
    }
  }
  return real;
}

Matrix from_parts(const RealMatrix& parts, double sign) {
  Matrix result(parts.rows / 2, parts.columns / 2);
  for (int j = 0; j < result.columns; j++) {
    for (int i = 0; i < result.rows; i++) {
      result(i, j) = {parts(2 * i, 2 * j) - sign * parts(2 * i + 1, 2 * j + 1),
                      parts(2 * i, 2 * j + 1) + sign * parts(2 * i + 1, 2 * j)};
    }
  }
  return result;
}

}  // namespace

Matrix InnerProducts::bilinear() const { return from_parts(parts, 1); }
Matrix InnerProducts::hermitian() const { return from_parts(parts, -1); }

template <typename T>
InnerProducts inner_products(Columns<T> a, Columns<T> b, const Executor& executor) {
  const int height = 2 * a.count;
  const int width = 2 * b.count;
  const int pitch = static_cast<int>(a.pitch);
  const bool same = a.data == b.data && height == width;
  const bool narrow = std::max(height, width) <= kNarrow;
  const auto stretch = [&](Index first, int rows, const Tile& tile, T* scratch, RealMatrix& sums) {
    if (narrow) {
      kernels<T>().inner_products({a.data + first, pitch, rows, height}, {b.data + first, pitch, rows, width},
                                  same, sums.column(0));
      return;
    }
    add_product<T>(sums, tile, rows, a.data + tile.top * a.pitch + first,
                   b.data + tile.left * a.pitch + first, pitch, same && tile.top == tile.left, scratch);
  };
  const Division division(pitch, height, width, same, executor);
  const Index scratch_size = narrow ? 0 : Index{division.tallest} * division.widest;
  RealMatrix parts = sum_over_rows<T>(pitch, kBlasRows, division, scratch_size, executor, stretch);
  if (same) mirror_upper_triangle(parts);
  return {std::move(parts)};
}

template <typename T>
void combine_parts(Columns<T> out, Columns<T> base, Columns<T> a, const RealMatrix& m,
                   const Executor& executor) {
  const std::vector<T> factors(m.values.begin(), m.values.end());
  const Index pitch = out.pitch;
  const bool narrow = std::min(m.rows, m.columns) <= kNarrow && m.rows <= kMostCombinedColumns;
  const bool in_place = a.data == out.data;
  const Index threads = std::clamp<Index>(threads_worth(pitch, m.rows, m.columns), 1, executor.threads());
  const Index step = in_place && !narrow ? rows_copied(threads, m.rows) : kBlasRows;
  const Index scratch_size = narrow ? kRowGroup * m.rows : in_place ? step * m.rows : 0;
  const Buffer<T> scratch(threads * scratch_size);
  executor.parallel(threads, [&](const Team& team) {
    const auto [begin, end] = team.share(pitch, kRowGroup);
    T* copy = scratch.data() + team.rank * scratch_size;
    for (Index first = begin; first < end && !executor.control().cancelled(); first += step) {
      const int rows = static_cast<int>(std::min(step, end - first));
      const T* addend = base.count > 0 ? base.data + first : nullptr;
      const T* source = a.data + first;
      T* target = out.data + first;
      if (narrow) {
        kernels<T>().combine({source, pitch, rows, m.rows}, factors.data(), m.columns, addend, target, copy);
        continue;
      }
      for (int j = 0; in_place && j < m.rows; j++) std::copy_n(source + j * pitch, rows, copy + j * step);
      for (int j = 0; addend && addend != target && j < m.columns; j++) {
        std::copy_n(addend + j * pitch, rows, target + j * pitch);
      }
      blas::gemm<T>('N', 'N', rows, m.columns, m.rows, in_place ? copy : source,
                    static_cast<int>(in_place ? step : pitch), factors.data(), m.rows, addend ? 1 : 0, target,
                    static_cast<int>(pitch));
    }
  });
}

template <typename T>
void combine(Columns<T> out, Columns<T> base, Columns<T> a, const Matrix& m, const Executor& executor) {
  combine_parts(out, base, a, as_real(m), executor);
}

template InnerProducts inner_products(Columns<float>, Columns<float>, const Executor&);
template InnerProducts inner_products(Columns<double>, Columns<double>, const Executor&);
template void combine(Columns<float>, Columns<float>, Columns<float>, const Matrix&, const Executor&);
template void combine(Columns<double>, Columns<double>, Columns<double>, const Matrix&, const Executor&);
template void combine_parts(Columns<float>, Columns<float>, Columns<float>, const RealMatrix&,
                            const Executor&);
template void combine_parts(Columns<double>, Columns<double>, Columns<double>, const RealMatrix&,
                            const Executor&);

}  // namespace wavescatter
