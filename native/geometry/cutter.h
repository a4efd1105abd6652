#pragma once

#include <optional>

#include "geometry/cut_cell.h"

namespace wavescatter {

// A cube around a part that is so small that it could slip between the edges of the cells.
struct Grain {
  std::array<double, 3> centre;
  double radius;
};

// A body laid on a box of cells, and measured in them.
struct Placement {
  Box box;
  // Lengths below this are rounding.
  double margin;
  // Whether a cell whose normals disagree holds an edge. Otherwise it is only coarse, or lies between two
  // balls.
  bool has_sharp_edges;
  // Given if all interfaces are spheres around this point.
  std::optional<std::array<double, 3>> centre;
  std::vector<Grain> grains;
};

struct CellCounts {
  Index sites = 0;
  Index cuts = 0;
  Index parts = 0;
};

// Memory of the caller's, to be filled.
struct CellArrays {
  // x, y and z of each cell that is not empty, x fastest, and the label of its largest part.
  int32_t* sites;
  uint16_t* labels;
  // For each cut cell: its number among the sites, its NormalTensor, and where its parts end.
  int32_t* cuts;
  double* normals;
  int32_t* part_ends;
  // For each part: its label, its share, and by how much its share of the edges along x, y and z exceeds
  // that.
  uint16_t* part_labels;
  double* shares;
  double* leans;
};

// The whole and the cut cells of a body. They do not depend on the number of threads.
class CutCells {
 public:
  CutCells(const Placement& placement, const Tracer& tracer, const Executor& executor);
  ~CutCells();

  const CellCounts& counts() const { return counts_; }
  // How many cells each label up to `labels` fills wholly, from label 0 on.
  std::vector<double> whole_cells(int labels) const;
  void write(const CellArrays& arrays, const Executor& executor) const;

  struct Band;

 private:
  std::vector<Band> bands_;
  CellCounts counts_;
};

}  // namespace wavescatter
