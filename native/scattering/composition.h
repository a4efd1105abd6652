#pragma once

#include <optional>
#include <vector>

#include "lattice/interaction.h"
#include "scattering/cells.h"

namespace wavescatter {

// Two measures of absorption are reported, each a weighted sum of |P|². The first is the power that the cell
// takes and does not radiate; the weights of the second are not negative.
constexpr int kLossMeasures = 2;
using Losses = std::array<double, kLossMeasures>;

// The inverse of the equations in an unbounded body of the particle's material: local + outer·G′·outer, with
// G′ the Green tensor of that material. As a preconditioner it carries a wave across the particle in one
// step, and leaves only the reflections at the surface to the iteration.
struct BulkInverse {
  KernelMaker kernel;
  GreenWave wave;
  ProductForm form;
  // By constituent.
  std::vector<Complex> local;
  std::vector<Complex> outer;
};

// What the cells are made of, by constituent. A polarizability may be zero.
struct Composition {
  std::vector<Complex> polarizabilities;
  std::vector<Losses> loss_weights;
  std::optional<BulkInverse> bulk;

  // 1/α, if that is the same throughout.
  std::optional<Complex> uniform_shift(const Cells& cells) const;
  bool is_isotropic(const Cells& cells) const;
  bool is_lossless(const Cells& cells) const;
  // The second loss over the first, if that is the same throughout.
  std::optional<double> loss_ratio(const Cells& cells) const;

  // For standing waves, whose radiation is put back afterwards.
  Composition without_radiation() const;

  // 1/α of a cell that is cut or has turned axes, unless all of it is like the host.
  std::optional<Symmetric> inverse_polarizability(const Cells& cells, Index site) const;
};

}  // namespace wavescatter
