#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "krylov/solve.h"
#include "lattice/green.h"
#include "lattice/interaction.h"
#include "scattering/coupling.h"

namespace wavescatter {

// A lattice at one wavelength, ready for any materials and incident fields. All lengths are in cells.
struct Target {
  Lattice lattice;
  double kd;
  ProductKind product;
  Interaction interaction;

  // Turns the overlaps of moments with regular spherical waves into coefficients of outgoing ones.
  Complex radiation() const { return {0, 4 * kPi * kd * kd * kd}; }
};

// Two measures of absorption are reported, each a weighted sum of |P|². The first has the weight
// −Im(1/α) − (2/3)(kd)³; the weights of the second are not negative.
constexpr int kLossMeasures = 2;
using Losses = std::array<double, kLossMeasures>;

// The inverse of the equations in an unbounded body of the particle's material: local + U·G′·U, with G′ the
// Green tensor of that material. As a preconditioner it carries a wave across the particle in one step, and
// leaves only the reflections at the surface to the iteration.
struct Bulk {
  // With kd = 0 there is no preconditioner.
  GreenWave wave{};
  // By kind of row.
  std::vector<Complex> local;
  std::vector<Complex> outer;
  std::shared_ptr<const Operator> interaction;
};

// What the cells are made of, for each kind of row of the lattice. A polarizability may be zero.
struct Filling {
  std::vector<Complex> polarizabilities;
  std::vector<Losses> loss_weights;
  Bulk bulk;
};

// How a job divides its incident fields.
struct Schedule {
  SolverSettings solver;
  int block_size;
  // Blocks that memory allows to be solved at once.
  int most_workers;
};

void prepare_preconditioners(const Target& target, std::vector<Filling>& fillings,
                             const SolverSettings& settings, const Executor& executor);

// The equations P/α − G·P = E in a form that is complex symmetric. With one polarizability throughout that is
// the form above; otherwise both sides are scaled by √α, which is also a Jacobi preconditioner.
class CoupledDipoles {
 public:
  CoupledDipoles(const Lattice& lattice, const Operator& interaction, const Filling& filling);

  // 1/α, if that is the same in every row.
  static std::optional<Complex> uniform_shift(const Lattice& lattice, const Filling& filling);

  bool is_scaled() const { return !roots_.empty(); }
  // Turns fields into right-hand sides, and solutions into moments.
  void scale(Columns<double> columns, const Executor& executor) const;
  // Makes the norm of a residual that of the original equations; empty if it already is.
  const std::vector<double>& residual_weights() const { return residual_weights_; }

  LinearSystem system(Columns<double> sides, Goal goal) const;

 private:
  std::unique_ptr<Coupling> matrix_;
  std::unique_ptr<Coupling> preconditioner_;
  RowFactors roots_;
  std::vector<double> residual_weights_;
};

// Receives the solution for one filling, with moments as its values.
using Delivery = std::function<void(int filling, const Solution&)>;

// With standing waves the interaction is Re G, and the incident fields must be real.
enum class Waves : uint8_t { kOutgoing, kStanding };

// Solves one block of incident fields for each filling. Fillings with one
// polarizability throughout and no preconditioner share a Krylov space. `progress` hears the finished share.
void solve_block(const Target& target, Waves waves, const std::vector<Filling>& fillings,
                 Columns<double> fields, Goal goal, SolverSettings settings, Executor& executor,
                 const std::function<void(double)>& progress, const Delivery& deliver);

Losses losses_of(const Lattice& lattice, const Filling& filling, Columns<double> moments);

}  // namespace wavescatter
