#include "scattering/target.h"

namespace wavescatter {

Target::Target(Lattice lattice, Cells cells, double kd, std::unique_ptr<Interaction> interaction,
               Complex own_field, const Executor& executor, const std::array<double, 3>& sides)
    : lattice_(std::move(lattice)),
      cells_(std::move(cells)),
      kd_(kd),
      phases_{kd * sides[0], kd * sides[1], kd * sides[2]},
      interaction_(std::move(interaction)),
      own_field_(own_field) {
  if (!cells_.has_cuts()) return;
  root_shares_ = CellMatrices(lattice_.count(), Entries::kScalar, true, executor,
                              [&](Index site) { return Symmetric{{std::sqrt(cells_.share(site))}}; });
  depolarisation_ = CellMatrices(lattice_.count(), Entries::kFull, true, executor, [&](Index site) {
    if (!cells_.is_cut(site)) return Symmetric{};
    return -4 * kPi * (1 - cells_.share(site)) * cells_.normal(site);
  });
}

std::unique_ptr<Operator> Target::shifted_part(Radiation radiation, Parity parity) const {
  auto matrix = interaction_->matrix(radiation, parity);
  return cells_.has_cuts() ? coupling(depolarisation_, root_shares_, std::move(matrix)) : std::move(matrix);
}

void Target::multiply_by_root_shares(Columns<double> columns, const Executor& executor) const {
  if (cells_.has_cuts()) root_shares_.multiply(columns, columns, executor);
}

}  // namespace wavescatter
