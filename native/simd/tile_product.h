#pragma once

// The sums of the two-level product. The lanes are the cells of a tile, and a part is the real or imaginary
// part of one component of one column.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

constexpr int kTileLanes = kLanes<float>;

// Keeps the compiler from working out each address near this one anew.
WAVESCATTER_INLINE const float* as_one_address(const float* address) {
  asm("" : "+r"(address));
  return address;
}

// Where each part of a column begins, as [component][re, im].
template <int kColumns>
WAVESCATTER_INLINE std::array<float*, size_t{6} * kColumns> parts_in(Columns<float> columns, Index count) {
  std::array<float*, size_t{6} * kColumns> parts;
  for (int part = 0; part < 6 * kColumns; part++)
    parts[part] = columns.re(part / 6) + part % 2 * columns.pitch + part % 6 / 2 * count;
  return parts;
}

template <int kColumns>
void gather_nodes_of(const TileOperands& operands, const float* cells, Columns<float> nodes, Index begin,
                     Index end) {
  constexpr int kParts = 6 * kColumns;
  const Tiles& tiles = operands.tiles;
  const auto parts = parts_in<kColumns>(nodes, tiles.node_count());
  for (Index node = begin; node < end; node++) {
    Vector<float> sums[kParts] = {};
    for (int32_t link = tiles.node_starts[node]; link < tiles.node_starts[node + 1]; link++) {
      const float* from = cells + Index{tiles.node_tiles[link].tile} * kParts * kTileCells;
      const float* weights = operands.weights + Index{tiles.node_tiles[link].relation} * kTileCells;
      for (int lane = 0; lane < kTileCells; lane += kTileLanes) {
        const Vector<float> weight = load(weights + lane);
        WAVESCATTER_UNROLL
        for (int part = 0; part < kParts; part++)
          sums[part] += weight * load(from + Index{part} * kTileCells + lane);
      }
    }
    WAVESCATTER_UNROLL
    for (int part = 0; part < kParts; part++) parts[part][node] = sum_lanes<float>(sums[part]);
  }
}

template <int kColumns>
WAVESCATTER_INLINE void add_near(const TileOperands& operands, const float* cells, Index tile, int lane,
                                 Vector<float>* sums) {
  const Tiles& tiles = operands.tiles;
  for (int64_t link = tiles.near_starts[tile]; link < tiles.near_starts[tile + 1]; link++) {
    const auto [other, offset] = tiles.near[link];
    const float* sources = cells + Index{other} * 6 * kColumns * kTileCells;
    const float* tensors = operands.near + Index{offset} * kTileCells * 6 * kTileCells + lane;
    for (unsigned left = tiles.occupied[other]; left != 0; left &= left - 1) {
      const Index cell = __builtin_ctz(left);
      const float* tensor = as_one_address(tensors + 6 * cell * kTileCells);
      const float* moments = as_one_address(sources + cell);
      // A column of the tensor at a time leaves enough registers for the sums.
      WAVESCATTER_UNROLL
      for (int from = 0; from < 3; from++) {
        constexpr int kEntry[3][3] = {{0, 1, 2}, {1, 3, 4}, {2, 4, 5}};
        Vector<float> g[3];
        WAVESCATTER_UNROLL
        for (int to = 0; to < 3; to++) g[to] = load(tensor + Index{kEntry[from][to]} * kTileCells);
        WAVESCATTER_UNROLL
        for (int half = 0; half < 2 * kColumns; half++) {
          const int part = half / 2 * 6 + half % 2;
          const float moment = moments[Index{part + 2 * from} * kTileCells];
          WAVESCATTER_UNROLL
          for (int to = 0; to < 3; to++) sums[part + 2 * to] += g[to] * moment;
        }
        tensor = as_one_address(tensor);
      }
    }
  }
}

template <int kColumns>
void tile_fields_of(const TileOperands& operands, const float* cells, Columns<float> nodes, float* fields,
                    Index begin, Index end) {
  constexpr int kParts = 6 * kColumns;
  const Tiles& tiles = operands.tiles;
  const auto parts = parts_in<kColumns>(nodes, tiles.node_count());
  for (Index tile = begin; tile < end; tile++) {
    for (int lane = 0; lane < kTileCells; lane += kTileLanes) {
      Vector<float> sums[kParts] = {};
      for (int entry = 0; entry < kStencilNodes; entry++) {
        const int32_t node = tiles.stencils[tile * kStencilNodes + entry];
        if (node < 0) continue;
        const Vector<float> weight = load(operands.weights + Index{entry} * kTileCells + lane);
        WAVESCATTER_UNROLL
        for (int part = 0; part < kParts; part++) sums[part] += weight * parts[part][node];
      }
      add_near<kColumns>(operands, cells, tile, lane, sums);
      WAVESCATTER_UNROLL
      for (int part = 0; part < kParts; part++)
        store(fields + (tile * kParts + part) * kTileCells + lane, sums[part]);
    }
  }
}

inline void gather_nodes(const TileOperands& operands, const float* cells, Columns<float> nodes, Index begin,
                         Index end) {
  const auto gather = nodes.count == 1   ? gather_nodes_of<1>
                      : nodes.count == 2 ? gather_nodes_of<2>
                                         : gather_nodes_of<4>;
  gather(operands, cells, nodes, begin, end);
}

inline void tile_fields(const TileOperands& operands, const float* cells, Columns<float> nodes, float* fields,
                        Index begin, Index end) {
  const auto sum = nodes.count == 1   ? tile_fields_of<1>
                   : nodes.count == 2 ? tile_fields_of<2>
                                      : tile_fields_of<4>;
  sum(operands, cells, nodes, fields, begin, end);
}

// As many columns as leave their sums in the registers.
constexpr TileKernels kTileKernels{kVectorBytes == 64 ? 4 : 2, gather_nodes, tile_fields};

}  // namespace wavescatter::WAVESCATTER_LEVEL
