#include "simd/kernels.h"

#include <cstdlib>
#include <string>

namespace wavescatter {
namespace {

const KernelSet& choose() {
#ifdef __x86_64__
  const char* setting = std::getenv("WAVESCATTER_VECTOR_LEVEL");
  const std::string limit = setting == nullptr ? "" : setting;
  if (limit == "baseline" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return baseline::kKernels;
  }
  return limit != "avx2" && __builtin_cpu_supports("avx512f") ? avx512::kKernels : avx2::kKernels;
#else
  return baseline::kKernels;
#endif
}

}  // namespace

const KernelSet& kernel_set() {
  static const KernelSet& chosen = choose();
  return chosen;
}

}  // namespace wavescatter
