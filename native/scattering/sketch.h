#pragma once

#include <vector>

#include "dense/matrix.h"
#include "layout/block.h"

namespace wavescatter {

// Stands in for tall columns where only the norms of their combinations are wanted, in a memory that does
// not grow with the lattice. Each row is added, with a random sign, to one of a few thousand (a CountSketch).
// That keeps a norm to 0.8%, as one standard deviation; shorter columns are kept as they are.
class Sketch {
 public:
  Sketch(Index pitch, int columns);

  static double bytes_per_column(double rows);

  // Takes in columns from `first` on, whose squared entries count by `row_weights` unless that is empty.
  // Threads may take in different columns at once.
  void set(int first, Columns<double> columns, const std::vector<double>& row_weights);

  // One column as numbers that can be stored, and back.
  Index stored_size() const { return 2 * folded_.pitch + 1; }
  void store(int column, double* values) const;
  void restore(int column, const double* values);

  // H such that zᴴHz is the squared norm of columns·z, raised by six standard deviations.
  Matrix gram(const Executor& executor) const;

 private:
  bool exact_;
  Block<float> folded_;
  // Single precision could not hold the squares of small residuals.
  std::vector<double> norms_;
};

}  // namespace wavescatter
