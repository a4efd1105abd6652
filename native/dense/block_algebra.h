#pragma once

#include <cmath>
#include <vector>

#include "dense/matrix.h"
#include "layout/block.h"
#include "runtime/executor.h"
#include "runtime/tuning.h"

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
  executor.parallel(columns.pitch * columns.count / tuning::kValuesWorthAThread, [&](const Team& team) {
    const auto [begin, end] = team.share(columns.pitch, kRowGroup);
    body(begin, end);
  });
}

// out = rule(out, in) entry by entry, across precisions.
template <typename Out, typename In, typename Rule>
void update_entries(Columns<Out> out, Columns<In> in, const Executor& executor, const Rule& rule) {
  for_row_shares(out, executor, [&](Index begin, Index end) {
    for (int part = 0; part < 2 * out.count; part++) {
      Out* to = out.data + part * out.pitch;
      const In* from = in.data + part * in.pitch;
      for (Index i = begin; i < end; i++) to[i] = static_cast<Out>(rule(to[i], from[i]));
    }
  });
}

// out = keep·out + factor·in
template <typename Out, typename In>
void mix(Columns<Out> out, double keep, Columns<In> in, double factor, const Executor& executor) {
  update_entries(out, in, executor, [=](Out old, In value) { return keep * old + factor * value; });
}

// out = factor·in, whatever out held.
template <typename Out, typename In>
void assign(Columns<Out> out, Columns<In> in, const Executor& executor, double factor = 1) {
  update_entries(out, in, executor, [=](Out /*old*/, In value) { return factor * value; });
}

template <typename Out, typename In>
Block<Out> copy_of(Columns<In> in, const Executor& executor) {
  Block<Out> out(in.pitch, in.count, Content::kArbitrary);
  assign<Out, In>(out, in, executor);
  return out;
}

template <typename T>
std::vector<double> norms_of(Columns<T> columns, const Executor& executor) {
  std::vector<double> norms(columns.count);
  for (int j = 0; j < columns.count; j++) {
    const RealMatrix parts = inner_products(columns.slice(j, 1), columns.slice(j, 1), executor).parts;
    norms[j] = std::sqrt(parts(0, 0) + parts(1, 1));
  }
  return norms;
}

}  // namespace wavescatter
