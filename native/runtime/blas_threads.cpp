#include "runtime/blas_threads.h"

#include <omp.h>

extern "C" {
void openblas_set_num_threads(int);
int openblas_get_parallel();
}

namespace wavescatter {
namespace {

bool blas_has_own_pool() { return openblas_get_parallel() == 1; }

std::mutex& threaded_blas_mutex() {
  static std::mutex mutex;
  return mutex;
}

void set_blas_threads(int threads) {
  if (blas_has_own_pool()) openblas_set_num_threads(threads);
  omp_set_num_threads(threads);
}

}  // namespace

void use_sequential_blas() {
  static std::once_flag once;
  std::call_once(once, set_blas_threads, 1);
  omp_set_num_threads(1);
}

ThreadedBlas::ThreadedBlas(int threads) : lock_(threaded_blas_mutex()) { set_blas_threads(threads); }

ThreadedBlas::~ThreadedBlas() { set_blas_threads(1); }

}  // namespace wavescatter
