#pragma once

// What the sums over point dipoles read and write. Lengths are in units of 1/k.

#include <array>
#include <cstdint>
#include <vector>

#include "runtime/buffer.h"
#include "runtime/scalars.h"

namespace wavescatter {

// Dipoles at `positions`, each with a moment of `width` components, 3 or 6.
struct Sources {
  std::vector<double> positions;
  std::vector<Complex> moments;
  int width;
};

// kRegular keeps only what carries power, momentum and angular momentum to infinity. It is finite at the
// source, and sums of it are free of the huge near-field terms that would otherwise have to cancel.
enum class FieldPart : uint8_t { kOutgoing, kRegular };

struct FieldRequest {
  int width;
  FieldPart part;
  bool gradient;
  // Gives the field of each source by itself, one after another, in place of their sum.
  bool separate;
};

// x, y, z of each of `count` points.
struct PointSpan {
  const double* coordinates;
  Index count;
};

// The columns of one dipole in I − Gα. The kernel returns another dipole at the same place, or −1.
struct ColumnTask {
  PointSpan dipoles;
  int width;
  Index source;
  // [row][column]
  const Complex* polarizability;
  Complex* columns;
};

// The field of a range of sources at up to one vector of points. `gradient` may be null.
struct SumTask {
  Index first_source;
  Index source_count;
  PointSpan points;
  Complex* field;
  Complex* gradient;
};

// The first point of a task that lies on a source, or −1, and that source.
struct Contact {
  Index point = -1;
  Index source = -1;
};

constexpr int kTensorNodes = 10;
// In the axes ρ, ψ, z of the offset: Eρρ, Eρz, Eψψ, Ezρ, Ezz, Hρψ, Hψρ, Hψz and Hzψ.
constexpr int kTensorEntries = 9;

// A tensor that is round about z, at the nodes of one stretch of lateral distances.
struct TensorLine {
  double start;
  double end;
  std::array<Complex, size_t{kTensorNodes} * kTensorEntries> entries;
};

// Adds the E and H of dipoles of one height at points of another.
struct TabulatedTask {
  // On 0..1, with the inverse products of their differences.
  const double* nodes;
  const double* weights;
  // They ascend, and cover each distance once.
  const TensorLine* lines;
  Index line_count;
  // Rows of x, y and the six parts of the moments. Their length is a multiple of the lanes.
  const double* dipoles;
  Index count;
  PointSpan points;
  Complex* field;
};

}  // namespace wavescatter
