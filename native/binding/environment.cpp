#include <fftw3.h>

#include "binding/exports.h"
#include "binding/job.h"
#include "simd/kernels.h"

extern "C" {
char* openblas_get_config();
char* openblas_get_corename();
int openblas_get_parallel();
}

namespace wavescatter::binding {
namespace {

Napi::Value describe_build(const Napi::CallbackInfo& info) {
  const int threading = openblas_get_parallel();
  Napi::Object build = Napi::Object::New(info.Env());
  build["fftw"] = static_cast<const char*>(fftw_version);
  build["blas"] = openblas_get_config();
  build["blasCore"] = openblas_get_corename();
  build["blasThreading"] = threading == 0 ? "none" : threading == 1 ? "pthreads" : "OpenMP";
  build["vectorLevel"] = vector_level();
#ifdef __clang__
  build["compiler"] = __VERSION__;
#else
  build["compiler"] = "GCC " __VERSION__;
#endif
  return build;
}

}  // namespace

void export_environment(Napi::Object exports) { export_function(exports, "describeBuild", describe_build); }

}  // namespace wavescatter::binding
