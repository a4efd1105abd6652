#pragma once

// What one cell holds, from the lines through it.

#include "geometry/edges.h"

namespace wavescatter {

// A sum of n nᵀ: xx, xy, xz, yy, yz, zz.
struct NormalTensor {
  std::array<double, 6> entries{};

  double diagonal(int axis) const { return entries[axis == 0 ? 0 : 1 + 2 * axis]; }
  void add(double weight, const std::array<double, 3>& normal);
  void add(double weight, const Crossing& crossing, int axis);
  // Scales it to trace 1. Unless the normals disagree as at an edge and that is to be heeded, it then leaves
  // only the principal axis, and returns true.
  bool settle(bool heeds_edges);
};

// Sums lengths by label.
class Tally {
 public:
  struct Entry {
    int label;
    double amount;
  };

  // In ascending order of their labels, so that mirror images list their parts alike.
  const std::vector<Entry>& entries() const { return entries_; }
  double of(int label) const;
  void add(int label, double amount);
  // Adds what lies on a line within the cell at this position.
  void add(LineView line, Index position, double weight);
  void clear() { entries_.clear(); }

 private:
  std::vector<Entry> entries_;
};

// Over the crossings of the cell's twelve edges.
NormalTensor normals_on_edges(const Edges& edges, const Box& cell);

// The lines through a cell along each axis that tell its true volume fractions.
constexpr int kFineLines = 16;
void add_fine_rays(const Box& cell, int axis, std::vector<Ray>& rays);

}  // namespace wavescatter
