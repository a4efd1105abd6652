#pragma once

#include <vector>

#include "layout/lattice.h"

namespace wavescatter {

// A sparse lattice in tiles of 4 × 2 × 2 cells, over a lattice of nodes that is twice as coarse. A node lies
// at the centre of each 2 × 2 × 2 cells, and a tile takes its far field from the 4 × 3 × 3 nodes around it.
constexpr std::array<int, 3> kTileSides{4, 2, 2};
constexpr std::array<int, 3> kStencilSides{4, 3, 3};
constexpr int kTileCells = 16;
constexpr int kStencilNodes = 36;

// The place of an entry of a tile or a stencil, in which z is fastest.
constexpr std::array<int, 3> place_in(const std::array<int, 3>& sides, int entry) {
  return {entry / (sides[1] * sides[2]), entry / sides[2] % sides[1], entry % sides[2]};
}

// A tile, and how it is related to another tile or to a node.
struct TileLink {
  int32_t tile;
  int32_t relation;
};

struct Tiles {
  // For each site, 16 times its tile plus its cell there.
  std::vector<int32_t> slots;
  // For each tile, a bit for each cell that is a site.
  std::vector<uint16_t> occupied;
  // The tiles near each; the relation is an index into the near offsets. Each list of starts ends with the
  // total.
  std::vector<int64_t> near_starts;
  std::vector<TileLink> near;
  // The nodes of each tile's stencil, or -1 for those that none of its sites reach.
  std::vector<int32_t> stencils;
  // The tiles that reach each node; the relation is the node's entry in their stencil.
  std::vector<int32_t> node_starts;
  std::vector<TileLink> node_tiles;
  // x, y, z of each node, in the order of a Lattice.
  std::vector<int32_t> node_sites;
  Box node_box;

  // `near_offsets` are in tiles, ascending.
  Tiles(const Lattice& lattice, const std::vector<Site>& near_offsets);

  Index count() const { return static_cast<Index>(occupied.size()); }
  Index node_count() const { return static_cast<Index>(node_sites.size() / 3); }
};

// The box of the nodes for a box of cells.
constexpr Box node_box_of(const Box& box) {
  return {(box[0] + 1) / 2 + 2, (box[1] + 1) / 2 + 2, (box[2] + 1) / 2 + 2};
}

}  // namespace wavescatter
