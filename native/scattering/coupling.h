#pragma once

#include <functional>
#include <memory>

#include "krylov/operator.h"
#include "scattering/symmetric.h"
#include "simd/kernels.h"

namespace wavescatter {

// How many entries of a Symmetric are held: the first alone for a multiple of I, the diagonal, or all.
enum class Entries : uint8_t { kScalar = 1, kDiagonal = 3, kFull = 6 };

// A symmetric matrix for each cell of a lattice.
class CellMatrices {
 public:
  CellMatrices() = default;
  // `rule` is called for each site from several threads, and must not throw.
  CellMatrices(Index count, Entries entries, bool real, const Executor& executor,
               const std::function<Symmetric(Index site)>& rule);

  // Each real number is held in both precisions.
  static constexpr double kBytesPerNumber = sizeof(float) + sizeof(double);

  // `to` may be `from`.
  void multiply(Columns<double> from, Columns<double> to, const Executor& executor) const;

  template <typename T>
  CellOperands<T> in() const {
    if constexpr (std::is_same_v<T, float>) {
      return {count_, entries_, real_, single_.data()};
    } else {
      return {count_, entries_, real_, full_.data()};
    }
  }

 private:
  Index count_ = 0;
  int entries_ = 0;
  bool real_ = false;
  Buffer<double> full_;
  Buffer<float> single_;
};

// local + outer·inner·outer. The equations and their preconditioner both have this form. It refers to the
// matrices that it is given.
std::unique_ptr<Operator> coupling(const CellMatrices& local, const CellMatrices& outer,
                                   std::unique_ptr<Operator> inner);

// local·I + mutual·inner, for where all cells are alike.
std::unique_ptr<Operator> coupling(Complex local, Complex mutual, std::unique_ptr<Operator> inner);

}  // namespace wavescatter
