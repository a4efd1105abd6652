#include "layout/tiles.h"

#include <algorithm>
#include <numeric>

namespace wavescatter {
namespace {

// Keys keep the order of their sites, and add as they do. Coordinates may be a little below 0.
using Key = int64_t;
constexpr int kKeyBits = 20;

Key key_of(const Site& site) {
  constexpr Key kSpan = Key{1} << kKeyBits;
  return (site[0] * kSpan + site[1]) * kSpan + site[2];
}

Site site_of(Key key) {
  constexpr Key kMask = (Key{1} << kKeyBits) - 1;
  return {static_cast<int32_t>(key >> 2 * kKeyBits), static_cast<int32_t>(key >> kKeyBits & kMask),
          static_cast<int32_t>(key & kMask)};
}

std::vector<Key> distinct(std::vector<Key> keys) {
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

// For each offset and key, ascending in both, calls found(key's place, offset's place, place of their sum).
template <typename Found>
void match(const std::vector<Key>& keys, const std::vector<Key>& offsets, const std::vector<Key>& among,
           const Found& found) {
  std::vector<size_t> next(offsets.size());
  for (size_t at = 0; at < keys.size(); at++) {
    for (size_t offset = 0; offset < offsets.size(); offset++) {
      const Key wanted = keys[at] + offsets[offset];
      size_t& place = next[offset];
      while (place < among.size() && among[place] < wanted) place++;
      if (place < among.size() && among[place] == wanted)
        found(static_cast<int32_t>(at), static_cast<int32_t>(offset), static_cast<int32_t>(place));
    }
  }
}

// The outer planes of a stencil serve only the half of the tile beside them.
bool reaches(uint16_t occupied, int entry) {
  const int plane = place_in(kStencilSides, entry)[0];
  return (occupied & (plane == 0 ? 0x00ff : plane == 3 ? 0xff00 : 0xffff)) != 0;
}

}  // namespace

Tiles::Tiles(const Lattice& lattice, const std::vector<Site>& near_offsets)
    : node_box(node_box_of(lattice.box())) {
  std::vector<Key> by_site;
  for (Index i = 0; i < lattice.count(); i++) {
    const Site& site = lattice.sites()[i];
    by_site.push_back(key_of({site[0] / 4, site[1] / 2, site[2] / 2}));
  }
  const std::vector<Key> keys = distinct(by_site);
  occupied.resize(keys.size());
  for (Index i = 0; i < lattice.count(); i++) {
    const Site& site = lattice.sites()[i];
    const auto tile = std::lower_bound(keys.begin(), keys.end(), by_site[i]) - keys.begin();
    const int cell = site[0] % 4 * 4 + site[1] % 2 * 2 + site[2] % 2;
    slots.push_back(static_cast<int32_t>(tile * kTileCells + cell));
    occupied[tile] |= 1 << cell;
  }

  std::vector<Key> offsets;
  offsets.reserve(near_offsets.size());
  for (const Site& offset : near_offsets) offsets.push_back(key_of(offset));
  near_starts.resize(keys.size() + 1);
  match(keys, offsets, keys, [&](int32_t tile, int32_t offset, int32_t other) {
    near.push_back({other, offset});
    near_starts[tile + 1]++;
  });
  std::partial_sum(near_starts.begin(), near_starts.end(), near_starts.begin());

  std::vector<Key> corners;
  for (const Key key : keys) {
    const Site tile = site_of(key);
    corners.push_back(key_of({2 * tile[0], tile[1], tile[2]}));
  }
  std::vector<Key> entries(kStencilNodes);
  for (int entry = 0; entry < kStencilNodes; entry++) entries[entry] = key_of(place_in(kStencilSides, entry));
  std::vector<Key> nodes;
  for (int entry = 0; entry < kStencilNodes; entry++) {
    const auto known = static_cast<Index>(nodes.size());
    for (Index tile = 0; tile < count(); tile++) {
      if (reaches(occupied[tile], entry)) nodes.push_back(corners[tile] + entries[entry]);
    }
    std::inplace_merge(nodes.begin(), nodes.begin() + known, nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  }
  for (const Key node : nodes) {
    const Site site = site_of(node);
    node_sites.insert(node_sites.end(), site.begin(), site.end());
  }

  stencils.assign(kStencilNodes * keys.size(), -1);
  node_starts.resize(nodes.size() + 1);
  match(corners, entries, nodes, [&](int32_t tile, int32_t entry, int32_t node) {
    if (!reaches(occupied[tile], entry)) return;
    stencils[Index{tile} * kStencilNodes + entry] = node;
    node_starts[node + 1]++;
  });
  std::partial_sum(node_starts.begin(), node_starts.end(), node_starts.begin());
  node_tiles.resize(node_starts.back());
  std::vector<int32_t> filled(node_starts);
  for (Index at = 0; at < static_cast<Index>(stencils.size()); at++) {
    if (stencils[at] < 0) continue;
    node_tiles[filled[stencils[at]]++] = {static_cast<int32_t>(at / kStencilNodes),
                                          static_cast<int32_t>(at % kStencilNodes)};
  }
}

}  // namespace wavescatter
