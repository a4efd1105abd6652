#pragma once

#include <vector>

#include "dense/block.h"
#include "dense/matrix.h"
#include "runtime/executor.h"

namespace wavescatter {

// All inner products between the real and imaginary parts of two sets of columns.
struct InnerProducts {
  RealMatrix parts;

  Matrix bilinear() const;   // AᵀB
  Matrix hermitian() const;  // AᴴB
};

// Sums run in T over short stretches of rows, and in double across them.
template <typename T>
InnerProducts inner_products(Columns<T> a, Columns<T> b, const Executor& executor);

// Aᴴ diag(weights) A, for weights that are not negative; one weight per row, padding included.
template <typename T>
Matrix weighted_gram(Columns<T> a, const std::vector<double>& weights, const Executor& executor);

// out = base + a·m. `base` may be `out` itself, or have no columns to stand for zero; `a` may be `out` too.
template <typename T>
void combine(Columns<T> out, Columns<T> base, Columns<T> a, const Matrix& m, const Executor& executor);

// The same with a real matrix that acts on the real and imaginary parts as separate columns.
template <typename T>
void combine_parts(Columns<T> out, Columns<T> base, Columns<T> a, const RealMatrix& m,
                   const Executor& executor);

template <typename T>
void add_product(Columns<T> out, Columns<T> a, const Matrix& m, const Executor& executor) {
  combine(out, out, a, m, executor);
}

template <typename T>
void assign_product(Columns<T> out, Columns<T> a, const Matrix& m, const Executor& executor) {
  combine(out, Columns<T>{}, a, m, executor);
}

// Calls body(begin, end) on the threads' shares of the rows of `columns`.
template <typename T, typename Body>
void for_row_shares(Columns<T> columns, const Executor& executor, const Body& body) {
  constexpr Index kValuesWorthAThread = 8192;
  executor.parallel(columns.pitch * columns.count / kValuesWorthAThread, [&](const Team& team) {
    const auto [begin, end] = team.share(columns.pitch, kRowGroup);
    body(begin, end);
  });
}

// out = keep·out + factor·in, across precisions.
template <typename Out, typename In>
void mix(Columns<Out> out, double keep, Columns<In> in, double factor, const Executor& executor) {
  for_row_shares(out, executor, [&](Index begin, Index end) {
    for (int part = 0; part < 2 * out.count; part++) {
      Out* to = out.data + part * out.pitch;
      const In* from = in.data + part * in.pitch;
      for (Index i = begin; i < end; i++) to[i] = static_cast<Out>(keep * to[i] + factor * from[i]);
    }
  });
}

template <typename Out, typename In>
Block<Out> copy_of(Columns<In> in, const Executor& executor) {
  Block<Out> out(in.pitch, in.count);
  mix<Out, In>(out, 0, in, 1, executor);
  return out;
}

}  // namespace wavescatter
