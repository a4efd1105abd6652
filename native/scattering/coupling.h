#pragma once

#include <vector>

#include "dense/matrix.h"
#include "krylov/operator.h"
#include "lattice/lattice.h"

namespace wavescatter {

// Whether a table by kind of row has one value throughout the lattice.
bool is_uniform(const Lattice& lattice, const std::vector<Complex>& by_kind);

// A complex factor for each row of a lattice.
class RowFactors {
 public:
  RowFactors() = default;
  RowFactors(const Lattice& lattice, const std::vector<Complex>& by_kind);

  bool empty() const { return full_.count == 0; }

  template <typename T>
  Columns<T> in() const {
    if constexpr (std::is_same_v<T, float>) {
      return single_;
    } else {
      return full_;
    }
  }

  template <typename T>
  void multiply(Columns<T> from, Columns<T> to, const Executor& executor) const;

 private:
  Block<double> full_;
  Block<float> single_;
};

// local + U·interaction·U, where `local` and U are diagonal and given by kind of row. Both the equations and
// their preconditioner have this form.
class Coupling : public OperatorFor<Coupling> {
 public:
  Coupling(const Lattice& lattice, const Operator& interaction, const std::vector<Complex>& local,
           const std::vector<Complex>& outer);

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, Executor& executor) const;

 private:
  const Operator& interaction_;
  // Where every row is alike, two numbers serve and the tables stay empty.
  Complex local_;
  Complex mutual_;
  RowFactors locals_;
  RowFactors outers_;
};

}  // namespace wavescatter
