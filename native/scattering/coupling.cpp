#include "scattering/coupling.h"

namespace wavescatter {
namespace {

// Calls step(column, begin, end) for stretches of cells that are short enough to stay in the cache.
template <typename Step>
void for_stretches(Index cells, int columns, const Executor& executor, const Step& step) {
  constexpr Index kStretch = 1024;
  executor.parallel(3 * cells * columns / tuning::kValuesWorthAThread, [&](const Team& team) {
    const auto [begin, end] = team.share(cells, kRowGroup);
    for (Index first = begin; first < end; first += kStretch) {
      for (int column = 0; column < columns; column++) step(column, first, std::min(end, first + kStretch));
    }
  });
}

template <typename T>
void multiply_all(const CellOperands<T>& matrices, Columns<T> from, Columns<T> to, const Executor& executor) {
  for_stretches(matrices.count, from.count, executor, [&](int j, Index begin, Index end) {
    kernels<T>().cell_product(matrices, from.slice(j, 1), to.slice(j, 1), false, begin, end);
  });
}

class CellCoupling final : public OperatorFor<CellCoupling> {
 public:
  CellCoupling(const CellMatrices& local, const CellMatrices& outer, std::unique_ptr<Operator> inner)
      : local_(local), outer_(outer), inner_(std::move(inner)) {}

  bool is_symmetric() const override { return inner_->is_symmetric(); }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
    multiply_all(outer_.in<T>(), in, out, executor);
    inner_->apply(out, out, executor);
    for_stretches(outer_.in<T>().count, in.count, executor, [&](int j, Index begin, Index end) {
      kernels<T>().cell_product(outer_.in<T>(), out.slice(j, 1), out.slice(j, 1), false, begin, end);
      kernels<T>().cell_product(local_.in<T>(), in.slice(j, 1), out.slice(j, 1), true, begin, end);
    });
  }

 private:
  const CellMatrices& local_;
  const CellMatrices& outer_;
  std::unique_ptr<Operator> inner_;
};

class UniformCoupling final : public OperatorFor<UniformCoupling> {
 public:
  UniformCoupling(Complex local, Complex mutual, std::unique_ptr<Operator> inner)
      : local_(local), mutual_(mutual), inner_(std::move(inner)) {}

  bool is_symmetric() const override { return inner_->is_symmetric(); }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
    inner_->apply(in, out, executor);
    for_row_shares(out, executor, [&](Index begin, Index end) {
      for (int j = 0; j < out.count; j++) {
        kernels<T>().scale_and_add(std::complex<T>(local_), in.slice(j, 1), std::complex<T>(mutual_),
                                   out.slice(j, 1), begin, end);
      }
    });
  }

 private:
  Complex local_;
  Complex mutual_;
  std::unique_ptr<Operator> inner_;
};

}  // namespace

CellMatrices::CellMatrices(Index count, Entries entries, bool real, const Executor& executor,
                           const std::function<Symmetric(Index)>& rule)
    : count_(count),
      entries_(static_cast<int>(entries)),
      real_(real),
      full_((real ? 1 : 2) * entries_ * count, Content::kArbitrary),
      single_(full_.size(), Content::kArbitrary) {
  executor.parallel(3 * count / tuning::kValuesWorthAThread, [&](const Team& team) {
    const auto [begin, end] = team.share(count, kRowGroup);
    for (Index site = begin; site < end; site++) {
      const Symmetric matrix = rule(site);
      for (Index part = 0, at = site; part < 2 * entries_; part += real ? 2 : 1, at += count) {
        full_[at] = part % 2 == 0 ? matrix.entries[part / 2].real() : matrix.entries[part / 2].imag();
        single_[at] = static_cast<float>(full_[at]);
      }
    }
  });
}

void CellMatrices::multiply(Columns<double> from, Columns<double> to, const Executor& executor) const {
  multiply_all(in<double>(), from, to, executor);
}

std::unique_ptr<Operator> coupling(const CellMatrices& local, const CellMatrices& outer,
                                   std::unique_ptr<Operator> inner) {
  return std::make_unique<CellCoupling>(local, outer, std::move(inner));
}

std::unique_ptr<Operator> coupling(Complex local, Complex mutual, std::unique_ptr<Operator> inner) {
  return std::make_unique<UniformCoupling>(local, mutual, std::move(inner));
}

}  // namespace wavescatter
