#pragma once

#include <complex>
#include <cstddef>

// The Fortran symbols, since not every OpenBLAS package ships LAPACKE. Trailing size_t arguments are the
// lengths of the character arguments.
extern "C" {
// NOLINTBEGIN(readability-identifier-naming,bugprone-reserved-identifier)
void sgemm_(const char*, const char*, const int*, const int*, const int*, const float*, const float*,
            const int*, const float*, const int*, const float*, float*, const int*, size_t, size_t);
void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*, const double*,
            const int*, const double*, const int*, const double*, double*, const int*, size_t, size_t);
void zgemm_(const char*, const char*, const int*, const int*, const int*, const std::complex<double>*,
            const std::complex<double>*, const int*, const std::complex<double>*, const int*,
            const std::complex<double>*, std::complex<double>*, const int*, size_t, size_t);
void ssyrk_(const char*, const char*, const int*, const int*, const float*, const float*, const int*,
            const float*, float*, const int*, size_t, size_t);
void dsyrk_(const char*, const char*, const int*, const int*, const double*, const double*, const int*,
            const double*, double*, const int*, size_t, size_t);
void dsyr2k_(const char*, const char*, const int*, const int*, const double*, const double*, const int*,
             const double*, const int*, const double*, double*, const int*, size_t, size_t);
void zgesv_(const int*, const int*, std::complex<double>*, const int*, int*, std::complex<double>*,
            const int*, int*);
void zheev_(const char*, const char*, const int*, std::complex<double>*, const int*, double*,
            std::complex<double>*, const int*, double*, int*, size_t, size_t);
void dlatrd_(const char*, const int*, const int*, double*, const int*, double*, double*, double*, const int*,
             size_t);
void dstedc_(const char*, const int*, double*, double*, double*, const int*, double*, const int*, int*,
             const int*, int*, size_t);
void dormtr_(const char*, const char*, const char*, const int*, const int*, const double*, const int*,
             const double*, double*, const int*, double*, const int*, int*, size_t, size_t, size_t);
// NOLINTEND(readability-identifier-naming,bugprone-reserved-identifier)
}

namespace wavescatter::blas {

// c = beta c + op(a) op(b), where op(a) is m by k.
template <typename T>
void gemm(char op_a, char op_b, int m, int n, int k, const T* a, int lda, const T* b, int ldb, T beta, T* c,
          int ldc) {
  if (m == 0 || n == 0 || k == 0) return;
  const T one = 1;
  if constexpr (std::is_same_v<T, float>) {
    sgemm_(&op_a, &op_b, &m, &n, &k, &one, a, &lda, b, &ldb, &beta, c, &ldc, 1, 1);
  } else if constexpr (std::is_same_v<T, double>) {
    dgemm_(&op_a, &op_b, &m, &n, &k, &one, a, &lda, b, &ldb, &beta, c, &ldc, 1, 1);
  } else {
    zgemm_(&op_a, &op_b, &m, &n, &k, &one, a, &lda, b, &ldb, &beta, c, &ldc, 1, 1);
  }
}

// The upper triangle of c = aᵀa, where a is k by n.
template <typename T>
void syrk(int n, int k, const T* a, int lda, T* c) {
  const T one = 1;
  const T zero = 0;
  if constexpr (std::is_same_v<T, float>) {
    ssyrk_("U", "T", &n, &k, &one, a, &lda, &zero, c, &n, 1, 1);
  } else {
    dsyrk_("U", "T", &n, &k, &one, a, &lda, &zero, c, &n, 1, 1);
  }
}

}  // namespace wavescatter::blas
