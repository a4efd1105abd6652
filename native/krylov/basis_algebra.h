#pragma once

#include <optional>

#include "krylov/starting_basis.h"

namespace wavescatter {

// Algebra on basis vectors that are either complex columns or, paired, their real and imaginary parts.
template <typename T>
class BasisAlgebra {
 public:
  BasisAlgebra(bool paired, const Executor& executor) : paired_(paired), executor_(executor) {}

  int columns_for(int vectors) const { return paired_ ? vectors / 2 : vectors; }

  // aᵀb
  Matrix form(Columns<T> a, Columns<T> b) const {
    const InnerProducts products = inner_products(a, b, executor_);
    return paired_ ? to_complex(products.parts) : products.bilinear();
  }

  void subtract(Columns<T> from, Columns<T> vectors, const Matrix& m) const {
    combine_basis(from, from, vectors, -1.0 * m);
  }

  struct Normalised {
    Matrix factor;  // restores the vectors
    Matrix form;
    Matrix gram;
  };

  std::optional<Normalised> normalise(Columns<T> vectors) const {
    const InnerProducts raw = inner_products(vectors, vectors, executor_);
    if (!is_finite(raw.hermitian())) return std::nullopt;
    const Spectrum<Complex> spectrum =
        paired_ ? real_spectrum(raw.parts) : hermitian_spectrum(raw.hermitian());
    const int count = spectrum.vectors.columns;
    // The second term lets a Krylov space that is exhausted end with a zero block.
    const Orthonormaliser factors =
        orthonormaliser(spectrum, count, kGramResolution<T> * spectrum.values[0] + 1e-60);
    combine_basis(vectors, {}, vectors, factors.to_basis);
    const InnerProducts now = inner_products(vectors, vectors, executor_);
    if (!paired_) return Normalised{factors.from_basis, now.bilinear(), now.hermitian()};
    return Normalised{factors.from_basis, usable_form(to_complex(now.parts)), to_complex(now.parts)};
  }

  // A paired block of odd rank has a zero vector, which stays zero; its entry must not be divided by.
  Matrix usable_form(Matrix form) const {
    for (int i = 0; paired_ && i < form.rows; i++) {
      if (std::abs(form(i, i)) < 1e-12) form(i, i) = 1;
    }
    return form;
  }

  // Adds vectors·m to complex columns.
  void add_to(Columns<T> out, Columns<T> vectors, const Matrix& m) const {
    if (!paired_) return add_product(out, vectors, m, executor_);
    RealMatrix parts(m.rows, 2 * m.columns);
    for (int j = 0; j < m.columns; j++) {
      for (int i = 0; i < m.rows; i++) {
        parts(i, 2 * j) = m(i, j).real();
        parts(i, 2 * j + 1) = m(i, j).imag();
      }
    }
    combine_parts(out, out, vectors, parts, executor_);
  }

 private:
  Spectrum<Complex> real_spectrum(const RealMatrix& gram) const {
    const Spectrum<double> spectrum = symmetric_spectrum(gram, executor_);
    return {spectrum.values, to_complex(spectrum.vectors)};
  }

  void combine_basis(Columns<T> out, Columns<T> base, Columns<T> vectors, const Matrix& m) const {
    paired_ ? combine_parts(out, base, vectors, real_part(m), executor_)
            : combine(out, base, vectors, m, executor_);
  }

  bool paired_;
  const Executor& executor_;
};

}  // namespace wavescatter
