#include "scattering/coupling.h"

#include "dense/block_algebra.h"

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

}  // namespace

bool is_uniform(const Lattice& lattice, const std::vector<Complex>& by_kind) {
  const std::vector<int32_t>& kinds = lattice.kinds_in_use();
  return std::all_of(kinds.begin(), kinds.end(),
                     [&](int32_t kind) { return by_kind[kind] == by_kind[kinds[0]]; });
}

RowFactors::RowFactors(const Lattice& lattice, const std::vector<Complex>& by_kind)
    : full_(lattice.pitch(), 1), single_(lattice.pitch(), 1) {
  for (Index i = 0; i < lattice.rows(); i++) {
    full_.re(0)[i] = by_kind[lattice.row_kinds()[i]].real();
    full_.im(0)[i] = by_kind[lattice.row_kinds()[i]].imag();
  }
  std::copy_n(full_.data, 2 * lattice.pitch(), single_.data);
}

template <typename T>
void RowFactors::multiply(Columns<T> from, Columns<T> to, const Executor& executor) const {
  transform_rows(from, to, executor, [a = in<T>().re(0), b = in<T>().im(0)](Index i, T x, T y, T& re, T& im) {
    re = a[i] * x - b[i] * y;
    im = a[i] * y + b[i] * x;
  });
}

Coupling::Coupling(const Lattice& lattice, const Operator& interaction, const std::vector<Complex>& local,
                   const std::vector<Complex>& outer)
    : interaction_(interaction),
      local_(local[lattice.kinds_in_use()[0]]),
      mutual_(outer[lattice.kinds_in_use()[0]] * outer[lattice.kinds_in_use()[0]]) {
  if (is_uniform(lattice, local) && is_uniform(lattice, outer)) return;
  locals_ = RowFactors(lattice, local);
  outers_ = RowFactors(lattice, outer);
}

template <typename T>
void Coupling::multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
  const auto finish = [](T a, T b, T c, T d, T x, T y, T& re, T& im) {
    const T field = re;
    re = a * x - b * y + c * field - d * im;
    im = a * y + b * x + c * im + d * field;
  };
  if (outers_.empty()) {
    interaction_.apply(in, out, executor);
    transform_rows(
        in, out, executor,
        [=, a = std::complex<T>(local_), c = std::complex<T>(mutual_)](Index, T x, T y, T& re, T& im) {
          finish(a.real(), a.imag(), c.real(), c.imag(), x, y, re, im);
        });
    return;
  }
  outers_.multiply(in, out, executor);
  interaction_.apply(out, out, executor);
  transform_rows(in, out, executor,
                 [=, a = locals_.in<T>(), c = outers_.in<T>()](Index i, T x, T y, T& re, T& im) {
                   finish(a.re(0)[i], a.im(0)[i], c.re(0)[i], c.im(0)[i], x, y, re, im);
                 });
}

template void RowFactors::multiply(Columns<double>, Columns<double>, const Executor&) const;
template void Coupling::multiply(Columns<float>, Columns<float>, Executor&) const;
template void Coupling::multiply(Columns<double>, Columns<double>, Executor&) const;

}  // namespace wavescatter
