// For G = a·I + b·RRᵀ, and with ′ for (1/R)d/dR, ∂ᵢGⱼₖ = Rᵢ(a′I + b′RRᵀ)ⱼₖ + δᵢⱼ·bRₖ + δᵢₖ·bRⱼ. Each term is
// Rᵢ times a radial kernel K, and the convolution of Rᵢ·K with P is xᵢ(K∗P) − K∗(xᵢP). So the lattice's own
// product serves.

#include "dipoles/lattice_forces.h"

#include "green/radial.h"
#include "lattice/interaction.h"

namespace wavescatter::dipoles {
namespace {

Complex entry(Columns<double> columns, int column, Index row) {
  return {columns.re(column)[row], columns.im(column)[row]};
}

// Column i holds the convolution of Rᵢ·K with the moments.
Block<double> convolved_with_offsets(const Lattice& lattice, const RadialKernel& kernel,
                                     Columns<double> moments, Executor& executor) {
  const auto coordinate = [&](int axis, Index row) {
    return lattice.sites()[row % lattice.count()][axis] - lattice.centre(axis);
  };
  Block<double> columns(lattice.pitch(), 4);
  for (int part = 0; part < 8; part++) {
    for (Index row = 0; row < lattice.rows(); row++) {
      columns.data[part * columns.pitch + row] =
          moments.data[part % 2 * moments.pitch + row] * (part < 6 ? coordinate(part / 2, row) : 1);
    }
  }
  const auto interaction = make_interaction(ProductForm::kFft, lattice, kernel, Held::kBoth, executor);
  interaction->matrix(Radiation::kOutgoing, 0)->apply(columns, columns, executor);
  for (int part = 0; part < 6; part++) {
    double* values = columns.data + part * columns.pitch;
    const double* plain = columns.data + (6 + part % 2) * columns.pitch;
    for (Index row = 0; row < lattice.rows(); row++)
      values[row] = coordinate(part / 2, row) * plain[row] - values[row];
  }
  return columns;
}

}  // namespace

std::vector<double> mutual_forces(const Lattice& lattice, double kd, const std::vector<Complex>& moments,
                                  Executor& executor) {
  require(static_cast<Index>(moments.size()) == lattice.rows(), "each site must have one moment");
  const Block<double> column(lattice.pitch(), 1);
  lattice.import_column(moments.data(), column);
  const auto convolved = [&](const std::function<RadialEntry(double, const Hankels&)>& factors) {
    return convolved_with_offsets(lattice, {lattice.box(), {kd, 0}, executor, factors}, column, executor);
  };
  const Block<double> slopes = convolved([&](double r, const Hankels& h) {
    return RadialEntry{times_i(h[3] - 2.0 * (h[1] + h[2] / (kd * r))) / (3 * r),
                       -times_i(h[3]) / (r * r * r)};
  });
  executor.control().set_progress(0.5);
  const Block<double> shears = convolved([&](double r, const Hankels& h) {
    return RadialEntry{times_i(h[2]) / (kd * r * r), 0};
  });

  const Index count = lattice.count();
  std::vector<double> forces(lattice.rows());
  for (Index site = 0; site < count; site++) {
    for (int axis = 0; axis < 3; axis++) {
      Complex sum = 0;
      for (int c = 0; c < 3; c++) {
        const Index row = c * count + site;
        sum += times(std::conj(entry(column, 0, row)),
                     entry(slopes, axis, row) + entry(shears, c, axis * count + site));
        sum += times(std::conj(entry(column, 0, axis * count + site)), entry(shears, c, row));
      }
      forces[3 * lattice.original(site) + axis] = sum.real() / 2;
    }
  }
  return forces;
}

}  // namespace wavescatter::dipoles
