#pragma once

#include <vector>

#include "layout/lattice.h"
#include "runtime/executor.h"

namespace wavescatter {

// Incident fields, each with an rms amplitude of about 1 in the particle: residuals are relative to that.
class Excitation {
 public:
  virtual ~Excitation() = default;
  virtual int count() const = 0;
  // Whether a field has a part of this parity.
  virtual bool excites(const Lattice& lattice, int field, Parity parity) const = 0;
  // Writes that part to one column.
  virtual void sample(const Lattice& lattice, int field, Parity parity, Columns<double> column,
                      const Executor& executor) const = 0;
};

struct PlaneWave {
  // kd times the direction.
  std::array<double, 3> wave_vector;
  // At the centre of the box.
  std::array<Complex, 3> field;
};

std::shared_ptr<const Excitation> plane_waves(std::vector<PlaneWave> waves);

// Any fields, one after another, as x, y, z of each site in the caller's order. The lattice must have no
// mirrors.
std::shared_ptr<const Excitation> sampled_fields(std::vector<Complex> values, Index rows);

}  // namespace wavescatter
