#include "scattering/response.h"

namespace wavescatter {
namespace {

// The root of the inverse diagonal. Where the interaction has a diagonal of its own, a cell alone would
// resonate, and the root is made real and bounded: its phase would turn a metal's false resonances into the
// way of COCG.
Complex jacobi_root(Complex alpha, Complex own) {
  return own == 0.0 ? std::sqrt(alpha) : std::sqrt(std::abs(alpha) / (1 + std::abs(own * alpha)));
}

// The size of the diagonal, with the phase of its mean.
Complex typical_entry(const Symmetric& matrix) {
  const double square = std::norm(matrix(0, 0)) + std::norm(matrix(1, 1)) + std::norm(matrix(2, 2));
  return std::polar(std::sqrt(square / 3), std::arg(matrix.mean_diagonal()));
}

template <typename Entry>
Symmetric diagonal_of(const Entry& entry) {
  return {{entry(0), entry(1), entry(2)}};
}

Complex over(Complex value, Complex divisor) {
  return divisor == 0.0 ? 0 : times(value, reciprocal(divisor));
}

}  // namespace

// Of a cell that is cut or turned. Its root is 0 if it is like the host.
struct Response::CellEquation {
  Symmetric inverse_polarizability;
  Complex root;
};

Response::Response(const Target& target, Composition composition,
                   std::shared_ptr<const Interaction> bulk_interaction, const Executor& executor)
    : target_(target),
      composition_(std::move(composition)),
      bulk_interaction_(std::move(bulk_interaction)),
      shift_(composition_.uniform_shift(target.cells())) {
  for (const Complex alpha : composition_.polarizabilities)
    whole_roots_.push_back(shift_ ? 1 : jacobi_root(alpha, target.own_field()));
  if (!is_scaled() || (shift_ && !bulk_interaction_)) return;
  const Buffer<CellEquation> tensors = tensor_cells(executor);
  if (!shift_) build_scaled(tensors, executor);
  if (bulk_interaction_) build_preconditioner(tensors, executor);
}

std::shared_ptr<const Interaction> Response::bulk_interaction_for(const Target& target,
                                                                  const Composition& composition,
                                                                  const SolverSettings& settings,
                                                                  const Executor& executor) {
  if (!composition.bulk) return nullptr;
  const BulkInverse& bulk = *composition.bulk;
  return make_interaction(
      bulk.form, target.lattice(), *bulk.kernel(target.lattice().box(), bulk.wave, executor),
      settings.attempts[0].precision == Precision::kSingle ? Held::kRough : Held::kBoth, executor);
}

bool Response::is_tensor(Index site) const {
  return target_.cells().has_turned_axes() || target_.cells().is_cut(site);
}

Complex Response::root(Index site, int axis, const Buffer<CellEquation>& tensors) const {
  return is_tensor(site) ? tensors[site].root : whole_roots_[target_.cells().constituent(site, axis)];
}

Buffer<Response::CellEquation> Response::tensor_cells(const Executor& executor) const {
  const Cells& cells = target_.cells();
  const Index count = target_.lattice().count();
  Buffer<CellEquation> tensors(cells.has_cuts() || cells.has_turned_axes() ? count : 0);
  executor.parallel(tensors.size() / tuning::kGreenEntriesWorthAThread, [&](const Team& team) {
    const auto [begin, end] = team.share(tensors.size());
    for (Index site = begin; site < end; site++) {
      const auto tensor = is_tensor(site) ? composition_.inverse_polarizability(cells, site) : std::nullopt;
      if (!tensor) continue;
      const Complex alpha = typical_entry(inverse(*tensor));
      tensors[site] = {*tensor,
                       shift_ ? std::sqrt(cells.share(site)) : jacobi_root(alpha, target_.own_field())};
    }
  });
  return tensors;
}

void Response::build_scaled(const Buffer<CellEquation>& tensors, const Executor& executor) {
  const Cells& cells = target_.cells();
  const Index count = target_.lattice().count();
  const Entries diagonal = composition_.is_isotropic(cells) ? Entries::kScalar : Entries::kDiagonal;
  const Entries full = tensors.size() == 0 ? diagonal : Entries::kFull;
  const auto roots = [&](Index site) { return diagonal_of([&](int c) { return root(site, c, tensors); }); };
  roots_ = CellMatrices(count, diagonal, false, executor, roots);
  outer_ = CellMatrices(count, diagonal, false, executor, [&](Index site) { return kI * roots(site); });
  local_ = CellMatrices(count, full, false, executor, [&](Index site) {
    if (is_tensor(site) && tensors[site].root != 0.0)
      return tensors[site].root * tensors[site].root * tensors[site].inverse_polarizability;
    return diagonal_of([&](int c) {
      const Complex u = root(site, c, tensors);
      return u == 0.0 ? 1 : over(u * u, composition_.polarizabilities[cells.constituent(site, c)]);
    });
  });
  for (int measure = 0; measure < kLossMeasures; measure++) {
    loss_weights_[measure] = CellMatrices(count, full, true, executor, [&](Index site) {
      const auto weight = [&](int c) {
        return std::norm(root(site, c, tensors)) *
               composition_.loss_weights[cells.constituent(site, c)][measure];
      };
      if (cells.is_cut(site))
        return kI * std::norm(tensors[site].root) * tensors[site].inverse_polarizability;
      return is_tensor(site) ? along_axes({weight(0), weight(1), weight(2)}, cells.axes(site))
                             : diagonal_of(weight);
    });
  }
  residual_weights_.resize(target_.lattice().pitch());
  executor.for_sites(count, [&](Index begin, Index end) {
    for (Index site = begin; site < end; site++) {
      for (int c = 0; c < 3; c++) {
        const double square = std::norm(root(site, c, tensors));
        residual_weights_[c * count + site] = square == 0 ? 0 : cells.share(site) / square;
      }
    }
  });
}

// A cut cell takes its own polarizability in place of the bulk's, which is right as its share tends to 0
// or 1.
void Response::build_preconditioner(const Buffer<CellEquation>& tensors, const Executor& executor) {
  const Cells& cells = target_.cells();
  const Entries diagonal = composition_.is_isotropic(cells) ? Entries::kScalar : Entries::kDiagonal;
  const auto scaled = [&](const std::vector<Complex>& table, bool twice) {
    return CellMatrices(target_.lattice().count(), tensors.size() == 0 ? diagonal : Entries::kFull, false,
                        executor, [&](Index site) {
                          const auto entry = [&](int c) {
                            const Complex u = root(site, c, tensors);
                            return over(table[cells.constituent(site, c)], twice ? times(u, u) : u);
                          };
                          if (!is_tensor(site) || tensors[site].root == 0.0) return diagonal_of(entry);
                          if (!cells.is_cut(site))
                            return along_axes({entry(0), entry(1), entry(2)}, cells.axes(site));
                          const Complex alpha = composition_.polarizabilities[cells.constituent(site, 0)];
                          const Complex u = tensors[site].root;
                          const Complex factor =
                              alpha == 0.0 ? reciprocal(twice ? times(u, u) : u) : over(entry(0), alpha);
                          return factor * inverse(tensors[site].inverse_polarizability);
                        });
  };
  if (!composition_.bulk) return;
  bulk_local_ = scaled(composition_.bulk->local, true);
  bulk_outer_ = scaled(composition_.bulk->outer, false);
}

std::unique_ptr<Operator> Response::matrix(Radiation radiation, Parity parity) const {
  if (shift_) return coupling(*shift_, -1, target_.shifted_part(radiation, parity));
  return coupling(local_, outer_, target_.interaction().matrix(radiation, parity));
}

std::unique_ptr<Operator> Response::preconditioner(Parity parity) const {
  if (!bulk_interaction_ || !composition_.bulk) return nullptr;
  auto inner = bulk_interaction_->matrix(Radiation::kOutgoing, parity);
  if (is_scaled()) return coupling(bulk_local_, bulk_outer_, std::move(inner));
  const Constituent any = target_.cells().constituents_in_use()[0];
  const Complex outer = composition_.bulk->outer[any];
  return coupling(composition_.bulk->local[any], outer * outer, std::move(inner));
}

void Response::scale(Columns<double> columns, const Executor& executor) const {
  shift_ ? target_.multiply_by_root_shares(columns, executor) : roots_.multiply(columns, columns, executor);
}

Losses Response::losses(Columns<double> unknowns, const Executor& executor) const {
  const auto loss = [&](int measure) { return loss_form(measure, unknowns, executor)(0, 0).real(); };
  const double first = loss(0);
  const auto ratio = composition_.loss_ratio(target_.cells());
  return {first, ratio ? *ratio * first : loss(1)};
}

Matrix Response::loss_form(int measure, Columns<double> unknowns, const Executor& executor) const {
  if (shift_) {
    const double weight = composition_.loss_weights[target_.cells().constituents_in_use()[0]][measure];
    return weight * inner_products(unknowns, unknowns, executor).hermitian();
  }
  constexpr int kAtOnce = 32;
  Matrix form(unknowns.count, unknowns.count);
  for (int first = 0; first < unknowns.count; first += kAtOnce) {
    const Block<double> weighted(unknowns.pitch, std::min(kAtOnce, unknowns.count - first));
    loss_weights_[measure].multiply(unknowns.slice(first, weighted.count), weighted, executor);
    place(inner_products<double>(unknowns, weighted, executor).hermitian(), form, 0, first);
  }
  return form;
}

}  // namespace wavescatter
