#include <fcntl.h>
#include <fftw3.h>
#include <omp.h>
#include <unistd.h>

#include <cstring>
#include <string>
#include <vector>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "binding/job.h"
#include "runtime/work_clock.h"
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
  build["mostThreads"] = most_threads();
  build["vectorLevel"] = vector_level();
#ifdef __clang__
  build["compiler"] = __VERSION__;
#else
  build["compiler"] = "GCC " __VERSION__;
#endif
  return build;
}

Napi::Value describe_work(const Napi::CallbackInfo& info) {
  const WorkTimes times = work_times();
  Napi::Object result = Napi::Object::New(info.Env());
  result["total"] = times.total;
  result["elapsed"] = times.elapsed;
  result["own"] = times.own;
  return result;
}

// Each of `words` ends in a zero. Node.js has marked even the standard descriptors to be closed.
Napi::Value replace_process(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  std::string text = arguments.text("words");
  std::vector<char*> words;
  for (size_t at = 0; at < text.size(); at += std::strlen(&text[at]) + 1) words.push_back(&text[at]);
  Arguments::check(!words.empty(), "words", "a command");
  words.push_back(nullptr);
  for (const int descriptor : arguments.integers("open")) fcntl(descriptor, F_SETFD, 0);
  execv(words[0], words.data());
  return info.Env().Undefined();
}

}  // namespace

void export_environment(Napi::Object exports) {
  // Such a library would read our 32-bit sizes as garbage.
  if (std::strstr(openblas_get_config(), "USE64BITINT") != nullptr) {
    throw Napi::Error::New(
        exports.Env(),
        "this OpenBLAS has 64-bit integers (USE64BITINT, or ILP64), and wavescatter needs the "
        "usual build with 32-bit ones. Load or install that one");
  }
  // LLVM's OpenMP reads its settings at the first call, and they are ours only while the addon loads.
  omp_get_max_threads();
  export_function(exports, "describeBuild", describe_build);
  export_function(exports, "describeWork", describe_work);
  export_function(exports, "replaceProcess", replace_process);
}

}  // namespace wavescatter::binding
