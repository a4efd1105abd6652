#include <napi.h>

#include "binding/exports.h"

namespace {

Napi::Object initialise(Napi::Env /*env*/, Napi::Object exports) {
  wavescatter::binding::export_dense(exports);
  wavescatter::binding::export_geometry(exports);
  wavescatter::binding::export_lattice(exports);
  wavescatter::binding::export_periodic(exports);
  wavescatter::binding::export_dipoles(exports);
  wavescatter::binding::export_environment(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(wavescatter, initialise)
