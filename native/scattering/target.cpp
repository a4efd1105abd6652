#include "scattering/target.h"

#include <cmath>

#include "krylov/starting_basis.h"

namespace wavescatter {
namespace {

// Sets each entry of `out` to rule(row, in, out), with complex numbers as pairs so that the loop vectorises.
template <typename T, typename Rule>
void transform_rows(Columns<T> in, Columns<T> out, const Executor& executor, const Rule& rule) {
  for_row_shares(out, executor, [&](Index begin, Index end) {
    for (int j = 0; j < out.count; j++) {
      const T* in_re = in.re(j);
      const T* in_im = in.im(j);
      T* out_re = out.re(j);
      T* out_im = out.im(j);
#pragma omp simd
      for (Index i = begin; i < end; i++) {
        T re = out_re[i];
        T im = out_im[i];
        rule(i, in_re[i], in_im[i], re, im);
        out_re[i] = re;
        out_im[i] = im;
      }
    }
  });
}

template <typename T>
void multiply_rows(Columns<T> factors, Columns<T> in, Columns<T> out, const Executor& executor) {
  transform_rows(in, out, executor, [a = factors.re(0), b = factors.im(0)](Index i, T x, T y, T& re, T& im) {
    re = a[i] * x - b[i] * y;
    im = a[i] * y + b[i] * x;
  });
}

}  // namespace

std::optional<Complex> CoupledDipoles::uniform_shift(const Lattice& lattice, const Filling& filling) {
  const Complex first = filling.polarizabilities[lattice.kinds_in_use()[0]];
  for (const int32_t kind : lattice.kinds_in_use()) {
    if (filling.polarizabilities[kind] != first) return std::nullopt;
  }
  // The square of a larger shift would overflow in single precision.
  constexpr double kLeastPolarizability = 1e-12;
  if (std::abs(first) < kLeastPolarizability) return std::nullopt;
  return 1.0 / first;
}

CoupledDipoles::CoupledDipoles(const Lattice& lattice, const Operator& interaction, const Filling& filling)
    : interaction_(interaction) {
  if (const auto shift = uniform_shift(lattice, filling)) {
    shift_ = *shift;
    return;
  }
  roots_ = Block<double>(lattice.pitch(), 1);
  single_roots_ = Block<float>(lattice.pitch(), 1);
  residual_weights_.resize(lattice.pitch());
  std::vector<Complex> roots = filling.polarizabilities;
  for (Complex& root : roots) root = std::sqrt(root);
  for (Index i = 0; i < lattice.rows(); i++) {
    const Complex root = roots[lattice.row_kinds()[i]];
    roots_.re(0)[i] = root.real();
    roots_.im(0)[i] = root.imag();
    residual_weights_[i] = root == 0.0 ? 0 : 1 / std::norm(root);
  }
  std::copy_n(roots_.data, 2 * lattice.pitch(), single_roots_.data);
}

void CoupledDipoles::scale(Columns<double> columns, const Executor& executor) const {
  if (is_scaled()) multiply_rows<double>(roots_, columns, columns, executor);
}

template <typename T>
void CoupledDipoles::multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
  if (!is_scaled()) {
    interaction_.apply(in, out, executor);
    const std::complex<T> shift(shift_);
    transform_rows(in, out, executor, [a = shift.real(), b = shift.imag()](Index, T x, T y, T& re, T& im) {
      re = a * x - b * y - re;
      im = a * y + b * x - im;
    });
    return;
  }
  const auto roots = std::get<Columns<T>>(std::tuple<Columns<float>, Columns<double>>(single_roots_, roots_));
  multiply_rows(roots, in, out, executor);
  interaction_.apply(out, out, executor);
  transform_rows(in, out, executor, [a = roots.re(0), b = roots.im(0)](Index i, T x, T y, T& re, T& im) {
    const T field = re;
    re = x - a[i] * field + b[i] * im;
    im = y - a[i] * im - b[i] * field;
  });
}

template void CoupledDipoles::multiply(Columns<float>, Columns<float>, Executor&) const;
template void CoupledDipoles::multiply(Columns<double>, Columns<double>, Executor&) const;

void solve_block(const Target& target, Waves waves, const std::vector<Filling>& fillings,
                 Columns<double> fields, double target_norm, const SolverSettings& settings,
                 Executor& executor, const std::function<void(double)>& progress, const Delivery& deliver) {
  const bool standing = waves == Waves::kStanding;
  const Operator& interaction = *(standing ? target.interaction.standing : target.interaction.outgoing);
  std::vector<Complex> shifts;
  std::vector<int> shared;
  std::vector<int> separate;
  for (int i = 0; i < static_cast<int>(fillings.size()); i++) {
    const auto shift = CoupledDipoles::uniform_shift(target.lattice, fillings[i]);
    const bool shares =
        shift && (standing || fillings.size() > 1) && settings.first_method <= Method::kDoubleCocg;
    if (shares) shifts.push_back(*shift);
    (shares ? shared : separate).push_back(i);
  }

  // Progress within a solve is the share of digits gained.
  const double solves = static_cast<double>(separate.size()) + (shared.empty() ? 0 : 1);
  double solves_done = 0;
  double first_shortfall = 1;
  const ShortfallListener listener = [&](double shortfall) {
    first_shortfall = std::max(first_shortfall, 2 * shortfall);
    progress((solves_done + 1 - std::log(std::max(shortfall, 1.0)) / std::log(2 * first_shortfall)) / solves);
  };

  const auto finish = [&](int filling, Solution guess) {
    const CoupledDipoles equations(target.lattice, interaction, fillings[filling]);
    const Block<double> scaled = equations.is_scaled() ? copy_of<double>(fields, executor) : Block<double>();
    equations.scale(scaled, executor);
    const LinearSystem system{equations, equations.is_scaled() ? scaled.slice(0, fields.count) : fields,
                              target_norm, equations.residual_weights()};
    const Solution solution = solve_system(system, std::move(guess), settings, listener, executor);
    equations.scale(solution.values, executor);
    deliver(filling, solution);
  };

  for (const int filling : separate) {
    finish(filling, {});
    solves_done++;
  }
  if (!shared.empty()) {
    const std::vector<double> unweighted;
    solve_shifted({interaction, fields, target_norm, unweighted}, shifts, standing, settings, listener,
                  executor, [&](int shift, Solution guess) { finish(shared[shift], std::move(guess)); });
  }
  progress(1);
}

}  // namespace wavescatter
